// Package history knows every version of every record.
//
// What was published is read from the commits on live's first-parent line, and
// cached in a file that catches up when it is asked, so a publish pays nothing
// for it. Snapshots, amendments and forgotten versions are notes in Git.
package history

import (
	"cmp"
	"context"
	"slices"
	"sync"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/cache"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// layout changes with what is stored, so that a file from another version is rebuilt.
const layout = "history-1 "

// commitsPerWrite bounds the memory of catching up, and what an interruption loses.
const commitsPerWrite = 500

// An Index is the cache of what was published. It is safe for concurrent use.
type Index struct {
	file string
	mu   sync.Mutex // held while opening and catching up
	db   *cache.DB
}

// New returns the index in file, which is not touched until it is needed.
func New(file string) *Index { return &Index{file: file} }

// Close closes the file, if it was opened.
func (x *Index) Close() error {
	if x == nil || x.db == nil {
		return nil
	}
	return x.db.Close()
}

// At returns history as it stands at live's commit.
func (x *Index) At(ctx context.Context, objects repo.Reader, live *index.View) (*Past, error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.db != nil && !x.db.Sound() {
		_ = x.db.Close() // it is being thrown away
		x.db = nil
	}
	if x.db == nil {
		db, err := cache.Open(x.file)
		if err != nil {
			return nil, err
		}
		x.db = db
	}
	past := &Past{db: x.db, objects: objects, live: live, trees: map[Seq]repo.Hash{}}
	missing, err := past.missing(ctx)
	if err != nil {
		return nil, err
	}
	done := 0
	for commits := range slices.Chunk(missing, commitsPerWrite) {
		if len(missing) > commitsPerWrite {
			progress.Report(ctx, "reading history", done, len(missing))
		}
		if err := cmp.Or(ctx.Err(), past.append(commits)); err != nil {
			return nil, err
		}
		done += len(commits)
	}
	return past, nil
}

// Cache returns the file as At last left it.
func (x *Index) Cache() *cache.DB {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.db
}

// shape is all that the file depends on beside the commits: renames in plain
// commits are followed by today's ID fields and languages.
func (p *Past) shape() string { return layout + p.live.Policy.Shape() }

// missing returns the commits that the file lacks, oldest first, and sets
// p.tip to the one before them. If the file is of another history, that is none.
func (p *Past) missing(ctx context.Context) (commits []repo.Hash, err error) {
	err = p.read(func(s store) error {
		usable := s.shape() == p.shape()
		for at := p.live.Commit; !at.IsZero(); {
			if usable {
				p.tip = s.seqOf(at)
			}
			if p.tip != 0 && (at == p.live.Commit || p.tip == s.last()) {
				return nil
			}
			commit, err := p.objects.Commit(at)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			p.tip, commits, at = 0, append(commits, at), firstParent(commit)
		}
		return nil
	})
	slices.Reverse(commits)
	return commits, err
}

func (p *Past) append(commits []repo.Hash) error {
	return p.db.Update(func(tx *bolt.Tx) error {
		s := store{tx}
		if p.tip == 0 {
			if err := s.reset(p.shape()); err != nil {
				return err
			}
		}
		for _, commit := range commits {
			if err := p.follow(s, commit); err != nil {
				return err
			}
		}
		return p.live.Err()
	})
}

func (p *Past) read(use func(store) error) error {
	tx, err := p.db.Begin()
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // fails only when repeated
	return p.db.Guard(func() error { return use(store{tx}) })
}

func firstParent(commit repo.Commit) repo.Hash {
	if len(commit.Parents) == 0 {
		return repo.Hash{}
	}
	return commit.Parents[0]
}
