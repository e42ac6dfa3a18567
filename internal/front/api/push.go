package api

import "github.com/stet-content/stet/workspace"

// push is for the hook of a push over a file path. Others push to /repo.git,
// where git first checks that the commit is whole and well formed.
func push() *Operation {
	op := writes[workspace.Push]("push", "Save a commit that Git has received; for the operator only")
	op.Access = Operators
	return op
}
