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

// LiveCommit returns the commit that is published.
func (s *Site) LiveCommit() (repo.Hash, error) {
	if err := s.NeedInPlace(); err != nil {
		return repo.Hash{}, err
	}
	commit, err := s.Repo.Ref(draft.Branch(content.Live))
	if err == nil && commit.IsZero() {
		err = problem.New(problem.Failed, "the repository has no branch live").
			Try("restore the site from a backup: %s", problem.Stet("init", "NEW", "--from", "BACKUP.git"))
	}
	return commit, err
}

// SyncRefs makes the branches and the workspaces' states durable as they stand.
// After a kill or a failed sync, a ref may have moved only in the kernel's cache.
// A power cut would move it back, and lose edits that a folder counts as saved.
func (s *Site) SyncRefs() error {
	for _, prefix := range []repo.Ref{draft.States, draft.Branches} {
		if err := syncDirs(filepath.Join(s.Layout.Repo(), string(prefix))); err != nil {
			return err
		}
	}
	return nil
}

// syncDirs syncs root and every folder under it.
func syncDirs(root string) error {
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			err = disk.SyncDir(path)
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil // git has packed its refs
		}
		return err
	})
}

// CatchUpBranch moves a workspace's branch that a crash left behind its state,
// so that a fetch gets what status shows. The caller holds the write lock.
func (s *Site) CatchUpBranch(state *draft.State) error {
	branch := draft.Branch(state.Name)
	tip, err := s.Repo.Ref(branch)
	if err != nil || tip == state.Tip {
		return err
	}
	behind, err := s.IsBehind(tip, state)
	if err != nil || !behind {
		return err
	}
	_, err = s.Repo.Batch().Apply(repo.RefUpdate{Ref: branch, Old: tip, New: state.Tip})
	return err
}

// IsBehind reports whether a workspace's branch is missing or is at a commit
// that its state has passed. Any other branch was moved without Stet.
func (s *Site) IsBehind(branch repo.Hash, state *draft.State) (bool, error) {
	if branch.IsZero() {
		return true, nil
	}
	return s.Repo.IsAncestor(branch, state.Commit)
}
