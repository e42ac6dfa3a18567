package expiry

import (
	"fmt"
	"sync/atomic"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/repo"
)

const (
	// Ref holds the table. It is absent until the first expiry is set.
	Ref  repo.Ref     = "refs/stet/expiries"
	file content.Path = "expiries.yaml"
)

// A Store reads a repository's table. It is safe for concurrent use, and its zero value is ready.
type Store struct {
	last atomic.Pointer[Table] // as it is stored, so that it is parsed once
}

// Load returns the table as it stands when live is at the commit live.
func (s *Store) Load(r *repo.Repo, live repo.Hash) (Table, error) {
	commit, err := r.Ref(Ref)
	if err != nil || commit.IsZero() {
		return Table{}, err
	}
	stored := s.last.Load()
	if stored == nil || stored.commit != commit {
		if stored, err = read(r, commit); err != nil {
			return Table{}, fmt.Errorf("cannot read %s in %s: %w", file, Ref, err)
		}
		s.last.Store(stored)
	}
	return settle(r, *stored, live)
}

func read(objects repo.Reader, hash repo.Hash) (*Table, error) {
	commit, err := objects.Commit(hash)
	if err != nil {
		return nil, err
	}
	found, err := objects.Lookup(commit.Tree, file)
	if err != nil {
		return nil, err
	}
	data, err := objects.Blob(found.Hash)
	if err != nil {
		return nil, err
	}
	table, err := record.Decode[Table](data)
	table.commit = hash
	return &table, err
}

// settle makes the pending changes that live has taken, and drops those that it has passed by.
func settle(objects repo.Reader, stored Table, live repo.Hash) (Table, error) {
	table := stored
	table.Pending = nil
	for _, p := range stored.Pending {
		if p.Parent == live {
			table.Pending = append(table.Pending, p) // a push may still land
			continue
		}
		taken, err := hasTaken(objects, live, p)
		if err != nil {
			return Table{}, err
		}
		if taken {
			table = table.With(p.Change)
		}
		table.Unsettled = true
	}
	return table, nil
}

// hasTaken reports whether live went from p's parent to its commit. The walk is
// short, since the next publish stores the answer.
func hasTaken(objects repo.Reader, live repo.Hash, p Pending) (bool, error) {
	for at := live; at != p.Parent; {
		if at == p.Commit {
			return true, nil
		}
		commit, err := objects.Commit(at)
		if err != nil || len(commit.Parents) == 0 {
			return false, err
		}
		at = commit.Parents[0]
	}
	return false, nil
}

// Add adds t to the batch as the successor of the table that it was made from, and returns the move of Ref.
func Add(batch *repo.Batch, t Table, by repo.Signature, message string) (repo.RefUpdate, error) {
	data, err := record.Encode(t)
	if err != nil {
		return repo.RefUpdate{}, err
	}
	tree, err := batch.EditTree(repo.Hash{}, map[content.Path]repo.File{file: {Hash: batch.AddBlob(data), Mode: repo.Regular}})
	commit := repo.Commit{Tree: tree, Author: by, Committer: by, Message: message + "\n"}
	if !t.commit.IsZero() {
		commit.Parents = []repo.Hash{t.commit}
	}
	return repo.RefUpdate{Ref: Ref, Old: t.commit, New: batch.AddCommit(commit)}, err
}
