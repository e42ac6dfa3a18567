// Package backoff spaces out the attempts of background work that keeps failing,
// and tracks how far behind that work is.
package backoff

import (
	"context"
	"math/rand/v2"
	"time"
)

const (
	firstPause   = 250 * time.Millisecond
	maxDoublings = 20 // keeps the shift from overflowing
)

// Pause returns how long to wait after some failures in a row. It doubles up to
// longest, and varies so that workers that failed together do not retry together.
func Pause(failures int, longest time.Duration) time.Duration {
	doublings := min(max(failures-1, 0), maxDoublings)
	pause := min(firstPause<<doublings, longest)
	jitter := rand.N(pause/4 + 1)
	return pause - jitter
}

// Wait waits, and reports false if ctx ended first.
func Wait(ctx context.Context, pause time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(pause):
		return true
	}
}
