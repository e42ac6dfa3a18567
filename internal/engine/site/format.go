package site

import (
	"fmt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// The site's format number is in Git, so that a backup carries it.
const (
	FormatRef  repo.Ref     = "refs/stet/format"
	formatFile content.Path = "format.yaml"
)

type storedFormat struct {
	Format int `json:"format"`
}

// StageFormat returns the update that marks a new repository as a site's.
func StageFormat(batch *repo.Batch, by repo.Signature) (repo.RefUpdate, error) {
	data, err := record.Encode(storedFormat{draft.Format})
	if err != nil {
		return repo.RefUpdate{}, err
	}
	tree, err := batch.EditTree(repo.Hash{}, map[content.Path]repo.File{formatFile: {Hash: batch.AddBlob(data), Mode: repo.Regular}})
	commit := batch.AddCommit(repo.Commit{Tree: tree, Author: by, Committer: by, Message: "Name the storage format\n"})
	return repo.RefUpdate{Ref: FormatRef, New: commit}, err
}

// checkFormat refuses a repository that a newer Stet wrote.
func checkFormat(r *repo.Repo) error {
	hash, err := r.Ref(FormatRef)
	if err != nil || hash.IsZero() {
		return err
	}
	commit, err := r.Commit(hash)
	if err != nil {
		return err
	}
	file, err := r.Lookup(commit.Tree, formatFile)
	if err != nil {
		return err
	}
	data, err := r.Blob(file.Hash)
	if err != nil {
		return fmt.Errorf("cannot read %s in %s: %w", formatFile, FormatRef, err)
	}
	stored, err := record.Decode[storedFormat](data)
	if err == nil && stored.Format > draft.Format {
		return problem.List{problem.New(problem.Invalid, "the site is stored in format %d, and this stet reads up to format %d", stored.Format, draft.Format).
			Try("install a newer stet; nothing was changed")}
	}
	return err
}
