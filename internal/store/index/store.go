package index

import (
	"bytes"
	"cmp"
	"slices"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/cache"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/repo"
)

// A postingStore finds the postings of one tree.
type postingStore interface {
	// all returns a term's postings in path order.
	all(t term) ([]posting, error)
	// one returns the value that a term has for a path.
	one(t term, path content.Path) (value string, found bool, err error)
}

// A diskStore answers from a read of the index file.
type diskStore struct {
	db     *cache.DB
	bucket *bolt.Bucket
}

func (d diskStore) all(t term) (found []posting, err error) {
	err = d.db.Guard(func() error {
		cursor := d.bucket.Cursor()
		prefix := []byte(t)
		for key, value := cursor.Seek(prefix); bytes.HasPrefix(key, prefix); key, value = cursor.Next() {
			found = append(found, posting{term: t, path: content.Path(key[len(prefix):]), value: string(value)})
		}
		return nil
	})
	return found, err
}

func (d diskStore) one(t term, path content.Path) (value string, found bool, err error) {
	err = d.db.Guard(func() error {
		stored := d.bucket.Get(posting{term: t, path: path}.key())
		value, found = string(stored), stored != nil
		return nil
	})
	return value, found, err
}

// An overlay answers for the files that changed, and leaves the rest to what lies under it.
type overlay struct {
	under   postingStore // nil for the empty tree
	changed map[content.Path]bool
	added   map[term][]posting
}

func newOverlay(under postingStore, changes []repo.Change, d delta) *overlay {
	o := &overlay{under: under, changed: make(map[content.Path]bool, len(changes)), added: map[term][]posting{}}
	for _, c := range changes {
		o.changed[c.Path] = true
	}
	// The postings of stet.ids.yaml are not under its own path.
	for _, p := range d.removed {
		o.changed[p.path] = true
	}
	for _, p := range d.added {
		o.changed[p.path] = true
		o.added[p.term] = append(o.added[p.term], p)
	}
	for t, postings := range o.added {
		slices.SortFunc(postings, byPath)
		o.added[t] = slices.Compact(postings)
	}
	return o
}

func byPath(a, b posting) int { return cmp.Compare(a.path, b.path) }

func (o *overlay) all(t term) ([]posting, error) {
	if o.under == nil {
		return nil, nil
	}
	found, err := o.under.all(t)
	found = slices.DeleteFunc(found, func(p posting) bool { return o.changed[p.path] })
	found = append(found, o.added[t]...)
	slices.SortFunc(found, byPath)
	return found, err
}

func (o *overlay) one(t term, path content.Path) (string, bool, error) {
	if o.under != nil && !o.changed[path] {
		return o.under.one(t, path)
	}
	i, found := slices.BinarySearchFunc(o.added[t], posting{path: path}, byPath)
	if !found {
		return "", false, nil
	}
	return o.added[t][i].value, true, nil
}
