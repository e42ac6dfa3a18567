// Package inspect has the requests that read a site as it is now.
package inspect
