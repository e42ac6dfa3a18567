package repo

import (
	"fmt"
	"slices"

	"github.com/go-git/go-git/v5/plumbing"
)

// A Reader reads objects. The zero Hash reads as the empty tree. Results are
// shared with other callers and must not be changed.
type Reader interface {
	// Blob returns a file's content.
	Blob(Hash) ([]byte, error)
	// Size returns an object's length without reading its content.
	Size(Hash) (int64, error)
	// Tree returns a folder's entries in Git's order.
	Tree(Hash) ([]Entry, error)
	// Commit returns a commit. The oldest in a shallow clone have no parents.
	Commit(Hash) (Commit, error)
	// Lookup returns the file or folder at p, or the zero File. The path ""
	// is the tree itself.
	Lookup(tree Hash, p Path) (File, error)
	// Walk visits all but the folders at or below under, in Git's order, and
	// stops at the first error. If under is absent it visits nothing.
	Walk(tree Hash, under Path, visit func(Path, File) error) error
	// Diff returns the files that differ between two trees, in Git's order.
	// It does not read the folders that they share.
	Diff(old, new Hash) ([]Change, error)
}

// largestCachedBlob keeps assets from pushing records out of the cache.
const largestCachedBlob = 256 << 10

// Blob implements [Reader].
func (r *Repo) Blob(h Hash) ([]byte, error) {
	if data, ok := r.blobs.get(h); ok {
		return data, nil
	}
	data, err := r.read(h, plumbing.BlobObject)
	if err != nil {
		return nil, err
	}
	data = slices.Clip(data) // An append must not write into shared memory.
	r.cacheBlob(h, data)
	return data, nil
}

// Size implements [Reader].
func (r *Repo) Size(h Hash) (int64, error) {
	if data, ok := r.blobs.get(h); ok || isEmptyTree(h) {
		return int64(len(data)), nil
	}
	return r.objects.size(h)
}

// Tree implements [Reader].
func (r *Repo) Tree(h Hash) ([]Entry, error) {
	if entries, ok := r.trees.get(h); ok || isEmptyTree(h) {
		return entries, nil
	}
	data, err := r.read(h, plumbing.TreeObject)
	if err != nil {
		return nil, err
	}
	entries, err := parseTree(data)
	if err != nil {
		return nil, fmt.Errorf("object %s: %w", h, err)
	}
	r.cacheTree(h, entries, len(data))
	return entries, nil
}

// Commit implements [Reader].
func (r *Repo) Commit(h Hash) (Commit, error) {
	if c, ok := r.commits.get(h); ok {
		return c, nil
	}
	data, err := r.read(h, plumbing.CommitObject)
	if err != nil {
		return Commit{}, err
	}
	c, err := parseCommit(data)
	if err != nil {
		return Commit{}, fmt.Errorf("object %s: %w", h, err)
	}
	if r.shallow[h] {
		c.Parents = nil
	}
	r.cacheCommit(h, c, len(data))
	return c, nil
}

// Lookup implements [Reader].
func (r *Repo) Lookup(tree Hash, p Path) (File, error) { return lookup(r, tree, p) }

// Walk implements [Reader].
func (r *Repo) Walk(tree Hash, under Path, visit func(Path, File) error) error {
	return walk(r, tree, under, visit)
}

// Diff implements [Reader].
func (r *Repo) Diff(old, new Hash) ([]Change, error) { return diff(r, old, new) }

func (r *Repo) read(h Hash, kind plumbing.ObjectType) ([]byte, error) {
	o, err := r.objects.read(h)
	if err == nil && o.kind != kind {
		return nil, fmt.Errorf("%s is a %s, not a %s: %w", h, o.kind, kind, ErrMissing)
	}
	return o.data, err
}

func (r *Repo) cacheBlob(h Hash, data []byte) {
	if len(data) <= largestCachedBlob {
		r.blobs.put(h, data, len(data))
	}
}

func (r *Repo) cacheTree(h Hash, entries []Entry, encodedSize int) {
	const entryBytes = 48
	r.trees.put(h, entries, encodedSize+entryBytes*len(entries))
}

func (r *Repo) cacheCommit(h Hash, c Commit, encodedSize int) {
	const commitBytes = 256
	r.commits.put(h, c, encodedSize+commitBytes)
}
