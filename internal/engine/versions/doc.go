// Package versions has the requests that read history, compare versions and
// bring old ones back.
package versions
