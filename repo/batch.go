package repo

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/go-git/go-git/v5/plumbing"
)

// A Batch stages new objects in memory. It reads them, and everything in its
// repository, as a [Reader]. Dropping a Batch writes nothing.
type Batch struct {
	repo *Repo

	mu      sync.RWMutex
	objects map[Hash]*stagedObject
	added   int // how many have ever been staged
	// external holds what edits have named that was not staged at the time.
	// Apply checks that those it reaches are really stored.
	external map[Hash]bool
}

// A stagedObject is an object in a Batch. It also has its parsed form, if it is a tree or a commit.
type stagedObject struct {
	object
	name    Hash
	order   int // of staging
	entries []Entry
	commit  *Commit
}

// Batch starts an empty batch.
func (r *Repo) Batch() *Batch {
	return &Batch{repo: r, objects: map[Hash]*stagedObject{}, external: map[Hash]bool{}}
}

// AddBlob stages a copy of a file's content.
func (b *Batch) AddBlob(data []byte) Hash {
	data = slices.Clip(append([]byte{}, data...))
	return b.stage(&stagedObject{object: object{kind: plumbing.BlobObject, data: data}})
}

// AddCommit stages a commit. It leaves out zero and repeated parents, and NUL
// bytes in the message.
func (b *Batch) AddCommit(c Commit) Hash {
	c = c.storable()
	if c.Tree == emptyTree {
		b.addTree(nil)
	}
	return b.stage(&stagedObject{object: encodeCommit(c), commit: &c})
}

func (b *Batch) addTree(entries []Entry) Hash {
	return b.stage(&stagedObject{object: encodeTree(entries), entries: slices.Clip(entries)})
}

func (b *Batch) stage(o *stagedObject) Hash {
	o.name = o.hash()
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.objects[o.name] == nil {
		b.added++
		o.order = b.added
		b.objects[o.name] = o
	}
	return o.name
}

func (b *Batch) staged(h Hash) *stagedObject {
	b.mu.RLock()
	defer b.mu.RUnlock()
	return b.objects[h]
}

// Flush durably writes all that is staged and lets go of its memory. No ref
// reaches those objects until a later Apply.
func (b *Batch) Flush() error {
	b.mu.RLock()
	objects := slices.Collect(maps.Values(b.objects))
	b.mu.RUnlock()
	return b.write(objects)
}

// write stores objects and moves them from the batch to the caches. It keeps
// the order of staging, so each object follows those that it refers to.
func (b *Batch) write(objects []*stagedObject) error {
	slices.SortFunc(objects, func(x, y *stagedObject) int { return cmp.Compare(x.order, y.order) })
	if err := b.repo.objects.write(objects); err != nil {
		return err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, o := range objects {
		delete(b.objects, o.name)
		switch o.kind {
		case plumbing.TreeObject:
			b.repo.cacheTree(o.name, detachedEntries(o), len(o.data))
		case plumbing.CommitObject:
			b.repo.cacheCommit(o.name, *o.commit, len(o.data))
		default:
			b.repo.cacheBlob(o.name, o.data)
		}
	}
	return nil
}

// detachedEntries parses a staged tree afresh for the cache. Its staged names are
// parts of older trees and of callers' strings, which they would keep alive.
func detachedEntries(tree *stagedObject) []Entry {
	if entries, err := parseTree(tree.data); err == nil {
		return entries
	}
	return tree.entries
}

// Blob implements [Reader].
func (b *Batch) Blob(h Hash) ([]byte, error) {
	if o := b.staged(h); o != nil && o.kind == plumbing.BlobObject {
		return o.data, nil
	}
	return b.repo.Blob(h)
}

// Size implements [Reader].
func (b *Batch) Size(h Hash) (int64, error) {
	if o := b.staged(h); o != nil {
		return int64(len(o.data)), nil
	}
	return b.repo.Size(h)
}

// Tree implements [Reader].
func (b *Batch) Tree(h Hash) ([]Entry, error) {
	if o := b.staged(h); o != nil && o.kind == plumbing.TreeObject {
		return o.entries, nil
	}
	return b.repo.Tree(h)
}

// Commit implements [Reader].
func (b *Batch) Commit(h Hash) (Commit, error) {
	if o := b.staged(h); o != nil && o.commit != nil {
		return *o.commit, nil
	}
	return b.repo.Commit(h)
}

// Lookup implements [Reader].
func (b *Batch) Lookup(tree Hash, p Path) (File, error) { return lookup(b, tree, p) }

// Walk implements [Reader].
func (b *Batch) Walk(tree Hash, under Path, visit func(Path, File) error) error {
	return walk(b, tree, under, visit)
}

// Diff implements [Reader].
func (b *Batch) Diff(old, new Hash) ([]Change, error) { return diff(b, old, new) }
