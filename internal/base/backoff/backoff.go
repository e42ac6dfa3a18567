// Package backoff spaces out the attempts of background work that keeps failing.
package backoff

import (
	"context"
	"math/rand/v2"
	"time"
)

const first = 250 * time.Millisecond

// Pause returns how long to wait after some failures in a row. It doubles up to
// longest, and varies so that those who failed together do not return together.
func Pause(failures int, longest time.Duration) time.Duration {
	pause := min(first<<min(max(failures-1, 0), 20), longest)
	return pause - rand.N(pause/4+1)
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
