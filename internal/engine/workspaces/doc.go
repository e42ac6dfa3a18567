// Package workspaces has the requests about a workspace as a whole: create,
// list, update and delete it, and open and close its folder.
package workspaces
