// Package index answers questions about a tree without walking it: which
// record has an ID, who holds a unique value, who refers to a record, what a
// page grants.
//
// The file on disk describes one commit of live. Any other tree is seen through
// an overlay in memory that costs as much as the two differ.
package index

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"sync/atomic"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/cache"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/repo"
)

// The bucket's name changes with the layout of postings, so that a file
// written by another version is rebuilt.
var (
	bucketName = []byte("postings-1")
	headKey    = []byte("\x00head")
)

// A head says what the file describes.
type head struct {
	Tree   repo.Hash      `json:"tree"`
	Shape  string         `json:"shape"`
	Limits content.Limits `json:"limits"`
	Tally  Tally          `json:"tally"`
}

type parsedPolicy struct {
	blob   repo.Hash
	policy *policy.Policy
	shape  string
}

type parsedHead struct {
	text string
	head head
}

// An Index is the file on disk. It has one writer and any number of readers.
type Index struct {
	db     *cache.DB
	limits content.Limits
	// Every request needs these two, which seldom change.
	policy   atomic.Pointer[parsedPolicy]
	lastHead atomic.Pointer[parsedHead]
}

// Open opens the index in file. The caller holds the site's lock.
func Open(file string, limits content.Limits) (*Index, error) {
	db, err := cache.Open(file)
	if err != nil {
		return nil, err
	}
	return &Index{db: db, limits: limits}, nil
}

// Close closes the index once every view is released.
func (x *Index) Close() error { return x.db.Close() }

// Cache returns the file.
func (x *Index) Cache() *cache.DB { return x.db }

// View returns the view of a commit under its own policy, whatever commit the
// file describes. The caller calls release when it is done.
func (x *Index) View(ctx context.Context, objects repo.Reader, commit repo.Hash) (view *View, release func(), err error) {
	tree, p, err := x.load(objects, commit)
	if err != nil {
		return nil, nil, err
	}
	tx, err := x.db.Begin()
	if err != nil {
		return nil, nil, err
	}
	release = func() { _ = tx.Rollback() } // fails only when repeated
	view = empty(newReader(&keeper{Reader: objects}, p.policy, x.limits, new(error)))
	if h, usable := x.head(tx, p); usable {
		view.Hash, view.Tally, view.stored = h.Tree, h.Tally, onDisk{x.db, tx.Bucket(bucketName)}
	}
	if view.Hash != tree {
		view = view.At(ctx, tree)
	}
	if errors.Is(view.Err(), repo.ErrMissing) {
		// The file may describe a tree that this repository does not have.
		view = Build(ctx, objects, tree, p.policy, x.limits)
	}
	if view.Commit = commit; view.Err() != nil {
		release()
		return nil, nil, view.Err()
	}
	return view, release, nil
}

// Follow makes the file describe commit. The caller holds no view.
func (x *Index) Follow(ctx context.Context, objects repo.Reader, commit repo.Hash) error {
	tree, p, err := x.load(objects, commit)
	if err != nil {
		return err
	}
	tx, err := x.db.Begin()
	if err != nil {
		return err
	}
	h, usable := x.head(tx, p)
	if err := tx.Rollback(); err != nil || usable && h.Tree == tree {
		return err
	}
	r, next := newReader(objects, p.policy, x.limits, new(error)), head{Tree: tree, Shape: p.shape, Limits: x.limits}
	if !usable {
		return x.rebuild(ctx, r, next)
	}
	changes, err := objects.Diff(h.Tree, tree)
	if errors.Is(err, repo.ErrMissing) {
		// The file describes a tree that this repository does not have.
		return x.rebuild(ctx, r, next)
	} else if err != nil {
		return err
	}
	d, err := r.delta(ctx, h.Tally, changes)
	if err != nil {
		return err
	}
	next.Tally = d.tally
	return x.db.Update(func(tx *bolt.Tx) error { return write(tx.Bucket(bucketName), next, d) })
}

func (x *Index) head(tx *bolt.Tx, p *parsedPolicy) (h head, usable bool) {
	err := x.db.Guard(func() error {
		bucket := tx.Bucket(bucketName)
		if bucket == nil {
			return nil
		}
		text := bucket.Get(headKey)
		if known := x.lastHead.Load(); known != nil && known.text == string(text) {
			h = known.head
			return nil
		}
		err := json.Unmarshal(text, &h)
		if err == nil {
			x.lastHead.Store(&parsedHead{string(text), h})
		}
		return err
	})
	if err != nil || h.Shape != p.shape || h.Limits != x.limits {
		return head{}, false
	}
	return h, true
}

func write(bucket *bolt.Bucket, h head, d delta) error {
	encoded, err := json.Marshal(h)
	if err != nil {
		return err
	}
	if err := bucket.Put(headKey, encoded); err != nil {
		return err
	}
	// Most edits change no posting. bbolt takes keys in order far faster than at random.
	stale := make(map[posting]bool, len(d.removed))
	for _, p := range d.removed {
		stale[p] = true
	}
	slices.SortFunc(d.added, func(a, b posting) int { return cmp.Or(cmp.Compare(a.term, b.term), byPath(a, b)) })
	fresh := slices.DeleteFunc(slices.Compact(d.added), func(p posting) bool {
		kept := stale[p]
		delete(stale, p)
		return kept
	})
	for p := range stale {
		if err := bucket.Delete(p.key()); err != nil {
			return err
		}
	}
	for _, p := range fresh {
		if err := bucket.Put(p.key(), []byte(p.value)); err != nil {
			return err
		}
	}
	return nil
}

// load returns a commit's tree and policy.
func (x *Index) load(objects repo.Reader, hash repo.Hash) (repo.Hash, *parsedPolicy, error) {
	commit, err := objects.Commit(hash)
	if err != nil {
		return repo.Hash{}, nil, err
	}
	file, err := objects.Lookup(commit.Tree, content.PolicyPath)
	if err != nil {
		return repo.Hash{}, nil, err
	}
	if known := x.policy.Load(); known != nil && known.blob == file.Hash {
		return commit.Tree, known, nil
	}
	p, err := ReadPolicy(objects, file)
	if err != nil {
		return repo.Hash{}, nil, err
	}
	parsed := &parsedPolicy{file.Hash, p, p.Shape()}
	x.policy.Store(parsed)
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
