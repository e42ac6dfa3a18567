package history

import (
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// A Seq counts the commits on live's first-parent line, from 1.
type Seq uint64

// A Thread is one record in one language, or one asset, through all its moves,
// deletes and restores. The zero Thread is none. It has meaning only in the cache.
type Thread uint64

// newThread numbers a thread by its first commit, and its position among that commit's changes.
func newThread(seq Seq, position int) Thread { return Thread(seq)<<32 | Thread(position) } //nolint:gosec // a position is never negative

func (t Thread) firstSeq() Seq { return Seq(t >> 32) }

// An Entry is what one commit did to one thread.
type Entry struct {
	// Change has an ID and a language only if Stet wrote it or it is a deletion.
	ledger.Change
	Origin
	Thread Thread `json:"thread"`
	// File is what went live or, for a deletion, what was deleted.
	File repo.File `json:"file"`
}

// An Origin is the commit that an entry came with.
type Origin struct {
	Seq       Seq               `json:"seq"`
	Commit    repo.Hash         `json:"commit"`
	Time      time.Time         `json:"time"`
	Title     string            `json:"title"`
	Publisher content.User      `json:"publisher"`
	Workspace content.Workspace `json:"workspace,omitempty"`
	// Plain marks a commit that no publish made, such as an imported one.
	Plain bool `json:"plain,omitempty"`
	// Upstream marks a commit that came from the hosted branch while the site tracked it.
	Upstream bool `json:"upstream,omitempty"`
}

// Deleted reports whether the entry takes its record off live.
func (e Entry) Deleted() bool { return e.Kind == draft.Deleted }

// Live reports whether the entry leaves its record on live.
func (e Entry) Live() bool { return e.Thread != 0 && !e.Deleted() }

// arrives reports whether the entry puts its thread at a path: by adding it, moving it, or being its first.
func (e Entry) arrives() bool {
	return e.Kind == draft.New || e.Kind == draft.Moved || e.Thread.firstSeq() == e.Seq
}

// Key returns the key that the record had.
func (e Entry) Key() content.Key { return content.Key{ID: e.ID, Lang: e.Lang} }

// Placed returns the entry's file at its path.
func (e Entry) Placed() draft.Placed { return draft.Placed{Path: e.Path, File: e.File} }
