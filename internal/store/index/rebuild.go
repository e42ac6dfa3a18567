package index

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"slices"

	bolt "go.etcd.io/bbolt"

	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/repo"
)

const (
	// bbolt holds a write in memory, at three times its size, until it ends.
	rowsPerWrite = 8192
	blockSize    = 256 << 10
)

// A row is a posting as it is stored: its key, then its value.
type row struct {
	data    []byte
	keySize int
}

func (r row) key() []byte { return r.data[:r.keySize] }

// A table holds a tree's postings in few allocations.
type table struct {
	kinds   map[byte][]row // by the first byte of the term
	count   int            // of all rows
	spilled int            // of those that have left kinds
	tally   Tally
	block   []byte    // the free rest of the memory that rows are cut from
	scratch []posting // reused for each entry
}

func (t *table) add(e *Entry, names *naming.Scheme) {
	t.tally.count(e, 1)
	t.scratch = e.appendPostings(t.scratch[:0], names)
	t.addPostings(t.scratch)
}

func (t *table) addPostings(postings []posting) {
	for _, p := range postings {
		keySize := len(p.term) + len(p.path)
		if size := keySize + len(p.value); size > cap(t.block) {
			t.block = make([]byte, 0, max(size, blockSize))
		}
		data := append(t.block, p.term...)
		data = append(data, p.path...)
		data = append(data, p.value...)
		t.block = data[len(data):]
		kind := p.term[0]
		t.kinds[kind] = append(t.kinds[kind], row{data: data, keySize: keySize})
	}
	t.count += len(postings)
}

// spillTo moves the rows that are in memory to s.
func (t *table) spillTo(s *spill) error {
	err := s.add(t.inOrder)
	clear(t.kinds)
	t.spilled = t.count
	return err
}

// writeAll passes every row to write, by key, whether it is in memory or in s.
func (t *table) writeAll(s *spill, write func([]row) error) error {
	if t.spilled > 0 {
		if err := t.spillTo(s); err != nil {
			return err
		}
		return s.merge(write)
	}
	for rows := range t.inOrder {
		if err := write(rows); err != nil {
			return err
		}
	}
	return nil
}

// inOrder yields the rows by key, as bbolt takes them fastest. Each kind is
// sorted while those before it are written.
func (t *table) inOrder(yield func([]row) bool) {
	sorted := make(chan []row, len(t.kinds))
	go func() {
		defer close(sorted)
		for _, kind := range slices.Sorted(maps.Keys(t.kinds)) {
			slices.SortFunc(t.kinds[kind], func(a, b row) int { return bytes.Compare(a.key(), b.key()) })
			sorted <- t.kinds[kind]
		}
	}()
	for rows := range sorted {
		for some := range slices.Chunk(rows, rowsPerWrite) {
			if !yield(some) {
				return
			}
		}
	}
}

// rebuild makes the file describe h's tree, whatever it holds. The head is
// written last, so that a file that is half built describes nothing.
func (x *Index) rebuild(ctx context.Context, r *reader, h head) error {
	files, err := r.objects.Diff(repo.Hash{}, h.Tree)
	if err != nil {
		return err
	}
	t := table{kinds: map[byte][]row{}}
	overflow := &spill{dir: x.dir}
	defer overflow.close()
	var spillErr error
	err = r.readChanges(ctx, files, func(c entryChange) {
		if spillErr != nil {
			return
		}
		t.add(c.after, r.policy.Names)
		if t.count-t.spilled >= x.rowsInMemory {
			spillErr = t.spillTo(overflow)
		}
	})
	if err := cmp.Or(err, spillErr); err != nil {
		return err
	}
	kept, err := r.keptDeltaBetween(head{}, h)
	if err != nil {
		return err
	}
	t.addPostings(kept.added)
	t.tally.KeptIDs = kept.tally.KeptIDs
	if err := x.db.Update(emptyBucket); err != nil {
		return err
	}
	done := 0
	err = t.writeAll(overflow, func(rows []row) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := x.db.Update(func(tx *bolt.Tx) error { return appendRows(tx.Bucket(bucketName), rows) }); err != nil {
			return err
		}
		done += len(rows)
		progress.Report(ctx, "storing the index", done, t.count)
		return nil
	})
	if err != nil {
		return err
	}
	h.Tally = t.tally
	return x.db.Update(func(tx *bolt.Tx) error { return writeHead(tx.Bucket(bucketName), h) })
}

func emptyBucket(tx *bolt.Tx) error {
	if tx.Bucket(bucketName) != nil {
		if err := tx.DeleteBucket(bucketName); err != nil {
			return err
		}
	}
	_, err := tx.CreateBucket(bucketName)
	return err
}

func appendRows(bucket *bolt.Bucket, rows []row) error {
	// The rows come in order, so pages need little room for later inserts.
	bucket.FillPercent = 0.9
	for _, r := range rows {
		if err := bucket.Put(r.key(), r.data[r.keySize:]); err != nil {
			return err
		}
	}
	return nil
}
