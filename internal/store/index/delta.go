package index

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/repo"
)

const (
	// Reading fewer files than this in parallel costs more than it saves.
	parallelFrom = 64
	chunkSize    = 32
)

// A delta is what a change of tree does to the index.
type delta struct {
	removed, added []posting
	tally          Tally
}

// delta reads both sides of each change.
func (r *reader) delta(ctx context.Context, from Tally, changes []repo.Change) (delta, error) {
	d := delta{tally: from}
	err := r.readChanges(ctx, changes, d.note)
	return d, err
}

// readChanges gives note both sides of each change, one change at a time and in
// any order. If there are many it reads them on every core.
func (r *reader) readChanges(ctx context.Context, changes []repo.Change, note func(before, after *Entry)) error {
	if len(changes) < parallelFrom {
		for _, c := range changes {
			note(r.entry(c.Path, c.Old), r.entry(c.Path, c.New))
		}
		return *r.err
	}
	var (
		mu   sync.Mutex
		done int
		next atomic.Int64
	)
	group, ctx := errgroup.WithContext(ctx)
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() error {
			for ctx.Err() == nil {
				start := int(next.Add(chunkSize)) - chunkSize
				if start >= len(changes) {
					return nil
				}
				entries, err := r.describeAll(changes[start:min(start+chunkSize, len(changes))])
				if err != nil {
					return err
				}
				mu.Lock()
				for _, pair := range entries {
					note(pair[0], pair[1])
				}
				done += len(entries)
				progress.Report(ctx, "indexing", done, len(changes))
				mu.Unlock()
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

// describeAll only reads the reader's memory, so goroutines can share it.
func (r *reader) describeAll(changes []repo.Change) ([][2]*Entry, error) {
	pairs := make([][2]*Entry, len(changes))
	for i, c := range changes {
		for side, file := range [2]repo.File{c.Old, c.New} {
			e := r.entries[placed{c.Path, file}]
			if e == nil && !file.IsZero() {
				var err error
				if e, err = describe(r.objects, r.policy, r.limits, c.Path, file); err != nil {
					return nil, err
				}
			}
			pairs[i][side] = e
		}
	}
	return pairs, nil
}

func (d *delta) note(before, after *Entry) {
	if before != nil {
		d.tally.count(before, -1)
		d.removed = before.appendPostings(d.removed)
	}
	if after != nil {
		d.tally.count(after, 1)
		d.added = after.appendPostings(d.added)
	}
}
