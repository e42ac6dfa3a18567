package index

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/stet-content/stet/internal/base/content"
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
	tally          Tally // after the change
}

// An entryChange is a file before and after a change. Either may be nil.
type entryChange struct{ before, after *Entry }

// delta adds what changes do to the records and assets to d, which is the result of keptDelta.
func (r *reader) delta(ctx context.Context, d delta, changes []repo.Change) (delta, error) {
	err := r.readChanges(ctx, changes, func(c entryChange) {
		if c.before != nil {
			d.tally.count(c.before, -1)
			d.removed = c.before.appendPostings(d.removed, r.policy.Names)
		}
		if c.after != nil {
			d.tally.count(c.after, 1)
			d.added = c.after.appendPostings(d.added, r.policy.Names)
		}
	})
	return d, err
}

// readChanges describes both sides of each change. It calls visit for one
// change at a time, in any order.
func (r *reader) readChanges(ctx context.Context, changes []repo.Change, visit func(entryChange)) error {
	if len(changes) >= parallelFrom {
		return r.readInParallel(ctx, changes, visit)
	}
	for _, c := range changes {
		visit(entryChange{before: r.entry(c.Path, c.Old), after: r.entry(c.Path, c.New)})
	}
	return *r.firstErr
}

// readInParallel is readChanges on every core, each taking the next chunk.
func (r *reader) readInParallel(ctx context.Context, changes []repo.Change, visit func(entryChange)) error {
	var (
		taken atomic.Int64
		mu    sync.Mutex // guards done, and the calls of visit
		done  int
	)
	group, ctx := errgroup.WithContext(ctx)
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() error {
			for ctx.Err() == nil {
				start := int(taken.Add(chunkSize)) - chunkSize
				if start >= len(changes) {
					return nil
				}
				chunk, err := r.readChunk(changes[start:min(start+chunkSize, len(changes))])
				if err != nil {
					return err
				}
				mu.Lock()
				for _, c := range chunk {
					visit(c)
				}
				done += len(chunk)
				progress.Report(ctx, "indexing", done, len(changes))
				mu.Unlock()
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

func (r *reader) readChunk(changes []repo.Change) ([]entryChange, error) {
	chunk := make([]entryChange, len(changes))
	for i, c := range changes {
		before, err := r.entryWithoutKeeping(c.Path, c.Old)
		if err != nil {
			return nil, err
		}
		after, err := r.entryWithoutKeeping(c.Path, c.New)
		if err != nil {
			return nil, err
		}
		chunk[i] = entryChange{before: before, after: after}
	}
	return chunk, nil
}

// entryWithoutKeeping is entry for goroutines that share the reader: it does not change r.
func (r *reader) entryWithoutKeeping(path content.Path, file repo.File) (*Entry, error) {
	if file.IsZero() {
		return nil, nil
	}
	if e := r.entries[fileAt{path, file}]; e != nil {
		return e, nil
	}
	e, _, err := r.describe(path, file)
	return e, err
}
