package server

import (
	"context"
	"runtime/debug"
	runtimemetrics "runtime/metrics"
	"time"
)

// freeMemoryAtRest gives garbage back to the system when a spell of work has
// ended. Left alone, an idle Go process keeps it for minutes.
func freeMemoryAtRest(ctx context.Context) {
	const (
		every = 1500 * time.Millisecond
		idle  = 1 << 20  // bytes allocated in that time
		spell = 64 << 20 // bytes allocated since memory was last given back
	)
	sample := []runtimemetrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	var before, freed uint64
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(every):
		}
		runtimemetrics.Read(sample)
		now := sample[0].Value.Uint64()
		if now-before < idle && now-freed > spell {
			debug.FreeOSMemory()
			freed = now
		}
		before = now
	}
}
