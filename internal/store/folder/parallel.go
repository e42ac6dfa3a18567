package folder

import (
	"cmp"
	"runtime"
	"sync"
	"sync/atomic"
)

const (
	// syncWorkers is high because syncs wait, and share a journal commit.
	syncWorkers = 16
	// syncAllFrom is the number of files past which syncing the whole file system is
	// quicker than syncing each.
	syncAllFrom = 64
)

func cpuWorkers() int { return min(runtime.GOMAXPROCS(0), 8) }

// inParallel calls do for every item, and returns one of the errors.
func inParallel[T any](items []T, workers int, do func(T) error) error {
	if len(items) == 0 {
		return nil
	}
	var next atomic.Int64
	errs := make([]error, min(workers, len(items)))
	work := func(worker int) {
		for i := next.Add(1) - 1; i < int64(len(items)); i = next.Add(1) - 1 {
			errs[worker] = cmp.Or(errs[worker], do(items[i]))
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < len(errs); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	return cmp.Or(errs...)
}
