package workspace

import (
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// syncRefs makes the branches and states durable as they stand. A kill or a
// failed sync leaves a ref that shows, but that a power cut would take back,
// and with it the edits that a folder had meanwhile counted as saved.
func (s *Site) syncRefs() error {
	for _, refs := range []repo.Ref{draft.States, "refs/heads"} {
		err := filepath.WalkDir(filepath.Join(s.layout.Repo(), string(refs)), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.IsDir() {
				err = disk.SyncDir(path)
			}
			if errors.Is(err, fs.ErrNotExist) {
				return nil // git has packed its refs
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// confirm is for refs that moved before an error. Unless the disk now takes
// them, nothing may follow from them, and the user is not told "done".
func (op *operation) confirm(cause error) error {
	if op.site.syncRefs() == nil {
		return cause
	}
	op.inDoubt, op.site.settled = true, repo.Hash{}
	return problem.New(problem.Failed, "the change was made, but the disk did not confirm it: %v", cause).
		Try("check the disk; stet status and stet log then show whether the change stood")
}
