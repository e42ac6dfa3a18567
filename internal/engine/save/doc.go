// Package save stores edits as the drafts of a workspace, whether they come from
// a request, the folder or a push. Requests open their workspace here, because
// opening one saves its folder first.
package save
