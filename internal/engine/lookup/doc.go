// Package lookup finds what a request names in a workspace: a path, a record or
// some drafts. What the user may not read is not found.
package lookup
