package upstream

import (
	"context"
	"errors"
	"os"
	"sync"
	"time"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/base/inhook"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// A Link is a site's use of its host: whose turn it is, and how the last one went.
// It is safe for concurrent use, but the Host's methods are for the one who has the turn.
type Link struct {
	*Host
	Tracker backoff.Tracker

	turn chan struct{}
	wake chan struct{}
	// marker is a file that is there while the branch is known to be rewritten, for commands that do not fetch.
	marker string

	mu        sync.Mutex
	fetchedAt time.Time
	fetchErr  error
	syncedAt  time.Time
}

// NewLink returns the link to a host.
func NewLink(host *Host, marker string) *Link {
	return &Link{Host: host, turn: make(chan struct{}, 1), wake: make(chan struct{}, 1), marker: marker}
}

// Acquire waits for the turn to fetch, push and move live. It is taken before the
// site's write lock. If a fetch failed meanwhile it returns that error instead, so
// that those who queue behind a host that hangs do not each wait out the timeout.
func (l *Link) Acquire(ctx context.Context) error {
	if err := inhook.RefuseWrite(ctx); err != nil {
		return err
	}
	began := time.Now()
	select {
	case l.turn <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.fetchErr != nil && l.fetchedAt.After(began) {
		l.Release()
		return l.fetchErr
	}
	return nil
}

// Release ends the turn.
func (l *Link) Release() { <-l.turn }

// Fetch is [Host.Fetch], whose failure it keeps for Acquire.
func (l *Link) Fetch(ctx context.Context) (repo.Hash, error) {
	tip, err := l.Host.Fetch(ctx)
	if ctx.Err() == nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.fetchedAt, l.fetchErr = time.Now(), err
	}
	return tip, err
}

// NoteSync records how an attempt to bring live to the host's tip ended.
func (l *Link) NoteSync(err error) {
	switch {
	case errors.Is(err, context.Canceled):
	case err != nil:
		l.Tracker.Failed(problem.From(err))
	default:
		l.Tracker.Done()
		_ = os.Remove(l.marker) // it is seldom there
		l.mu.Lock()
		defer l.mu.Unlock()
		l.syncedAt = time.Now()
	}
}

// SyncedAt returns when this process last found live at the host's tip, or zero.
func (l *Link) SyncedAt() time.Time {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.syncedAt
}

// NoteRewritten records that the branch does not continue live, until a sync succeeds.
func (l *Link) NoteRewritten() {
	_ = os.WriteFile(l.marker, nil, 0o666) // it only informs: each fetch finds out anew
}

// IsRewritten reports whether the last fetch found a branch that does not continue live.
func (l *Link) IsRewritten() bool {
	_, err := os.Stat(l.marker)
	return err == nil
}

// Wake asks the daemon to fetch now. Calls that pile up become one.
func (l *Link) Wake() {
	select {
	case l.wake <- struct{}{}:
	default:
	}
}

// Woken receives after Wake.
func (l *Link) Woken() <-chan struct{} { return l.wake }
