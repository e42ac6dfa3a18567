package site

import (
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// SyncRefs makes the branches and states durable as they stand. A kill or a
// failed sync leaves a ref that shows, but that a power cut would take back,
// and with it the edits that a folder had meanwhile counted as saved.
func (s *Site) SyncRefs() error {
	for _, refs := range []repo.Ref{draft.States, "refs/heads"} {
		err := filepath.WalkDir(filepath.Join(s.Layout.Repo(), string(refs)), func(path string, entry fs.DirEntry, err error) error {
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

func (s *Site) LiveCommit() (repo.Hash, error) {
	commit, err := s.Repo.Ref(draft.Branch(content.Live))
	if err == nil && commit.IsZero() {
		err = problem.New(problem.Failed, "the repository has no branch live").Try("restore the site from a backup: stet init NEW --from BACKUP.git")
	}
	return commit, err
}

// FollowState moves such a branch without waiting for the workspace's next
// write, so that a fetch gets what status shows. The caller is the writer.
func (s *Site) FollowState(state *draft.State) error {
	ref, err := s.Repo.Ref(draft.Branch(state.Name))
	if err != nil || ref == state.Tip {
		return err
	}
	if behind, err := s.IsBehind(ref, state); err != nil || !behind {
		return err
	}
	_, err = s.Repo.Batch().Apply(repo.RefUpdate{Ref: draft.Branch(state.Name), Old: ref, New: state.Tip})
	return err
}

func (s *Site) IsBehind(branch repo.Hash, state *draft.State) (bool, error) {
	if branch.IsZero() {
		return true, nil
	}
	return s.Repo.IsAncestor(branch, state.Commit)
}
