// Package versions has the requests that read history, compare versions and
// bring old ones back.
//
// Each request is a file. They share a HistoryView, which finds a record that
// may have moved or been deleted, and hides what the user may not read.
package versions
