// Package report describes drafts, merges and workspaces in results, as far as
// the user may see them.
package report
