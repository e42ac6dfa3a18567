// Package index answers questions about a tree without walking it: which
// record has an ID, who holds a unique value, who refers to a record, what a
// page grants.
//
// The file on disk describes one commit of live. Any other tree is seen through
// an overlay in memory that costs as much as the two differ.
//
// A [Tree] reads single files and describes each as an [Entry]. A [View] adds
// the questions about all files at once. It answers them as a search engine
// does: each entry yields postings, and a posting says that a path answers a term.
package index

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"sync/atomic"

	"github.com/stet-content/stet/internal/base/cache"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/repo"
)

type parsedPolicy struct {
	blob   repo.Hash
	policy *policy.Policy
	shape  string
}

// An Index is the file on disk. It has one writer and any number of readers.
type Index struct {
	db     *cache.DB
	limits content.Limits
	// A rebuild spills rows into dir when it holds rowsInMemory.
	dir          string
	rowsInMemory int
	// Every request needs these two, which seldom change, so the last of each is kept parsed.
	lastPolicy atomic.Pointer[parsedPolicy]
	lastHead   atomic.Pointer[parsedHead]
}

// Open opens the index in file. The caller holds the site's lock.
func Open(file string, limits content.Limits) (*Index, error) {
	db, err := cache.Open(file)
	if err != nil {
		return nil, err
	}
	return &Index{db: db, limits: limits, dir: filepath.Dir(file), rowsInMemory: rowsInMemory}, nil
}

// Close closes the index once every view is released.
func (x *Index) Close() error { return x.db.Close() }

// Cache returns the file, for the caller to check or renew.
func (x *Index) Cache() *cache.DB { return x.db }

// Names returns the naming scheme of the policy that was last read, without
// the cost of a view. It is for early checks that a save or a publish repeats.
func (x *Index) Names() *naming.Scheme {
	if last := x.lastPolicy.Load(); last != nil {
		return last.policy.Names
	}
	return naming.Default()
}

// View returns the view of a commit under its own policy, whatever commit the
// file describes. The caller calls release when it is done.
func (x *Index) View(ctx context.Context, objects repo.Reader, commit repo.Hash) (view *View, release func(), err error) {
	files, err := inForce(objects, commit)
	if err != nil {
		return nil, nil, err
	}
	tree, p, err := x.treeAndPolicy(objects, commit, files.Policy)
	if err != nil {
		return nil, nil, err
	}
	tx, err := x.db.Begin()
	if err != nil {
		return nil, nil, err
	}
	release = func() { _ = tx.Rollback() } // fails only when repeated

	// Start from the tree that the file describes, or from the empty one, and overlay the difference.
	view = emptyView(newReader(newBlobCache(objects, requestBudget), p.policy, x.limits))
	if h, usable := x.usableHead(tx, p); usable {
		view.Hash = h.Tree
		view.keptFile = h.keptFile()
		view.Tally = h.Tally
		view.store = diskStore{db: x.db, bucket: tx.Bucket(bucketName)}
	}
	if view.Hash != tree {
		view = view.At(ctx, tree)
	}
	if errors.Is(view.Err(), repo.ErrMissing) {
		// The file may describe a tree that this repository does not have.
		view = Build(ctx, objects, tree, p.policy, x.limits)
	}
	if files.KeptIDs != nil || view.keptFile != nil {
		kept, err := keptFileOf(objects, tree, files.KeptIDs)
		view.reader.noteError(err)
		view = view.Keeping(kept)
	}
	if err := view.Err(); err != nil {
		release()
		return nil, nil, err
	}
	view.Commit = commit
	view.Pinned = files.Policy
	return view, release, nil
}

// treeAndPolicy returns a commit's tree, and its policy or else the pinned one.
func (x *Index) treeAndPolicy(objects repo.Reader, hash repo.Hash, pinned repo.File) (repo.Hash, *parsedPolicy, error) {
	commit, err := objects.Commit(hash)
	if err != nil {
		return repo.Hash{}, nil, err
	}
	file, err := objects.Lookup(commit.Tree, content.PolicyPath)
	if err != nil {
		return repo.Hash{}, nil, err
	}
	file = cmp.Or(pinned, file)
	if known := x.lastPolicy.Load(); known != nil && known.blob == file.Hash {
		return commit.Tree, known, nil
	}
	p, err := ReadPolicy(objects, file)
	if err != nil {
		return repo.Hash{}, nil, err
	}
	parsed := &parsedPolicy{blob: file.Hash, policy: p, shape: p.Shape()}
	x.lastPolicy.Store(parsed)
	return commit.Tree, parsed, nil
}

// ReadPolicy parses the file that a tree has at stet.yaml.
func ReadPolicy(objects repo.Reader, file repo.File) (*policy.Policy, error) {
	if !file.Mode.IsFile() {
		return nil, problem.New(problem.Invalid, "the policy is missing, or is not a plain file").
			At(content.PolicyPath).Try("keep stet.yaml at the root of the content")
	}
	data, err := objects.Blob(file.Hash)
	if err != nil {
		return nil, err
	}
	return policy.Parse(data)
}
