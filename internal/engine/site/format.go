package site

import (
	"fmt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/repo"
)

// The site's format number is in Git, so that a backup carries it.
const (
	FormatRef  repo.Ref     = "refs/stet/format"
	formatFile content.Path = "format.yaml"
)

// A Format numbers the way in which a site is stored. A site has the lowest that
// covers what it holds, so that an older Stet refuses only what it would misread.
type Format int

// The formats. docs/internals/storage.md lists what needs each.
const (
	Format1 Format = 1
	Format2 Format = 2

	newestFormat = Format2
)

type storedFormat struct {
	Format Format `json:"format"`
}

// RaiseFormat returns the update that raises a repository to a format, or none if it has
// that already. It goes before the update that first stores what needs the format.
func RaiseFormat(r *repo.Repo, batch *repo.Batch, to Format, by repo.Signature) ([]repo.RefUpdate, error) {
	old, format, err := readFormat(r)
	if err != nil || format >= to {
		return nil, err
	}
	data, err := record.Encode(storedFormat{to})
	if err != nil {
		return nil, err
	}
	tree, err := batch.EditTree(repo.Hash{}, map[content.Path]repo.File{formatFile: {Hash: batch.AddBlob(data), Mode: repo.Regular}})
	commit := repo.Commit{Tree: tree, Author: by, Committer: by, Message: "Name the storage format\n"}
	if !old.IsZero() {
		commit.Parents = []repo.Hash{old}
	}
	return []repo.RefUpdate{{Ref: FormatRef, Old: old, New: batch.AddCommit(commit)}}, err
}

// readFormat returns a repository's format, or 0, and the commit that names it.
func readFormat(r *repo.Repo) (repo.Hash, Format, error) {
	hash, err := r.Ref(FormatRef)
	if err != nil || hash.IsZero() {
		return hash, 0, err
	}
	commit, err := r.Commit(hash)
	if err != nil {
		return hash, 0, err
	}
	file, err := r.Lookup(commit.Tree, formatFile)
	if err != nil {
		return hash, 0, err
	}
	data, err := r.Blob(file.Hash)
	if err != nil {
		return hash, 0, fmt.Errorf("cannot read %s in %s: %w", formatFile, FormatRef, err)
	}
	stored, err := record.Decode[storedFormat](data)
	return hash, stored.Format, err
}

// checkFormat refuses a repository that a newer Stet wrote.
func checkFormat(r *repo.Repo) error {
	_, format, err := readFormat(r)
	if err == nil && format > newestFormat {
		return problem.List{problem.New(problem.Invalid, "the site is stored in format %d, and this stet reads up to format %d", format, newestFormat).
			Try("install a newer stet; nothing was changed")}
	}
	return err
}
