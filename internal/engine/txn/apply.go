package txn

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// confirm is for refs that moved before an error. Unless the disk now takes
// them, nothing may follow from them, and the user is not told "done".
func (tx *Tx) confirm(cause error) error {
	if tx.Site.SyncRefs() == nil {
		return cause
	}
	tx.InDoubt, tx.Site.Finished = true, repo.Hash{}
	return problem.New(problem.Failed, "the change was made, but the disk did not confirm it: %v", cause).
		Try("check the disk; stet status and stet log then show whether the change stood")
}
