package server

import (
	"context"
	"runtime/debug"
	runtimemetrics "runtime/metrics"
	"time"
)

// freeMemoryWhenIdle gives garbage back to the system when a burst of work has
// ended. Left alone, an idle Go process keeps it for minutes.
func freeMemoryWhenIdle(ctx context.Context) {
	const (
		interval   = 1500 * time.Millisecond
		idleBytes  = 1 << 20  // allocating less in one interval counts as idle
		burstBytes = 64 << 20 // allocating more since the last time makes it worth doing
	)
	sample := []runtimemetrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	var atLastSample, atLastFree uint64 // bytes allocated since the start
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
		runtimemetrics.Read(sample)
		allocated := sample[0].Value.Uint64()
		if allocated-atLastSample < idleBytes && allocated-atLastFree > burstBytes {
			debug.FreeOSMemory()
			atLastFree = allocated
		}
		atLastSample = allocated
	}
}
