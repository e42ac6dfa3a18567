// Package history knows every version of every record.
//
// What was published is read from the commits on live's first-parent line, and
// cached in a file that catches up when it is asked, so a publish pays nothing
// for it. Snapshots, amendments and forgotten versions are notes in Git.
//
// A Seq numbers a commit of live, a Thread follows one file through its moves and
// deletions, and an Entry is what one commit did to one thread. A Past answers
// questions about entries, and a Tree arranges a record's as its versions.
package history

import (
	"context"
	"sync"

	"github.com/stet-content/stet/internal/base/cache"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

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
	in := indexer{db: x.db, live: live}
	if err := in.catchUp(ctx); err != nil {
		return nil, err
	}
	return &Past{db: x.db, objects: objects, live: live, tip: in.tip, trees: map[Seq]repo.Hash{}}, nil
}

// Cache returns the file as At last left it.
func (x *Index) Cache() *cache.DB {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.db
}
