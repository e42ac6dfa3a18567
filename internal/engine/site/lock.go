package site

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/gofrs/flock"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/inhook"
)

// ErrLocked means that another process has the site open.
var ErrLocked = errors.New("another stet process has the site open")

// lockRetry is how often a waiting process tries the site's lock file.
const lockRetry = 10 * time.Millisecond

// lockProcess keeps other processes out of the site until Close.
func (s *Site) lockProcess(ctx context.Context, noWait bool) error {
	if err := disk.MkdirAll(s.Layout.Private(), 0o700); err != nil {
		return err
	}
	s.processLock = flock.New(s.Layout.Private("lock"))
	locked, err := s.processLock.TryLock()
	if err == nil && !locked {
		if noWait {
			return ErrLocked
		}
		_, err = s.processLock.TryLockContext(ctx, lockRetry)
	}
	if err != nil {
		return fmt.Errorf("cannot lock the site: %w", err)
	}
	return nil
}

// Acquire waits for the write lock, which one goroutine holds at a time. Reads do not need it.
func (s *Site) Acquire(ctx context.Context) error {
	// A hook runs while its request holds the lock, so it would wait for ever.
	if err := inhook.RefuseWrite(ctx); err != nil {
		return err
	}
	select {
	case s.writeLock <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// TryAcquire takes the write lock if it is free, and reports whether it did.
func (s *Site) TryAcquire() bool {
	select {
	case s.writeLock <- struct{}{}:
		return true
	default:
		return false
	}
}

// Release gives up the write lock.
func (s *Site) Release() { <-s.writeLock }
