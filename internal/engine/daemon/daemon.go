package daemon

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/builds"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/schedule"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/track"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/unpublish"
)

const upkeepEvery = 2 * time.Second

type addressKey struct{}

// WithAddress returns a context for Run that gives the review page's address, for
// links. Only the server knows it, as a flag or the system may have chosen the port.
func WithAddress(ctx context.Context, address string) context.Context {
	return context.WithValue(ctx, addressKey{}, address)
}

// Run does a site's background work until ctx ends. It calls ready, if that is
// not nil, once the folders are watched.
func Run(ctx context.Context, s *site.Site, ready func()) error {
	if !s.Running.CompareAndSwap(false, true) {
		return errors.New("the site is running already")
	}
	defer s.Running.Store(false)
	if err := loadWorkspaces(ctx, s); err != nil {
		return err
	}
	stopWatching, err := watchFolders(ctx, s)
	if err != nil {
		return err
	}

	if address, given := ctx.Value(addressKey{}).(string); given {
		s.Outbox.SetAddress(address)
	}
	var workers sync.WaitGroup
	workers.Go(func() { schedule.Run(ctx, s) })
	workers.Go(func() { unpublish.RunExpiries(ctx, s) })
	workers.Go(func() { track.Poll(ctx, s) })
	workers.Go(func() { runUpkeep(ctx, s) })
	workers.Go(func() { s.Outbox.Run(ctx, inspect.Readers{Site: s}) })
	workers.Go(func() { builds.Run(ctx, s) })
	if ready != nil {
		ready()
	}
	workers.Wait()
	return stopWatching()
}

// loadWorkspaces readies every workspace for the daemon. One that cannot be
// loaded is logged, and does not keep the others from being served.
func loadWorkspaces(ctx context.Context, s *site.Site) error {
	if s.IsReplica() {
		return nil // the primary saves and publishes them
	}
	if err := s.Acquire(ctx); err != nil {
		return err
	}
	defer s.Release()
	names, err := s.States.Names()
	if err != nil {
		return err
	}
	for _, name := range names {
		if err := loadWorkspace(s, name); err != nil {
			s.Log.Error("cannot load a workspace", "workspace", name, "error", err)
		}
	}
	return nil
}

// loadWorkspace notes a workspace's schedules, repairs its branch, and opens
// its folder so that it is watched.
func loadWorkspace(s *site.Site, name content.Workspace) error {
	state, err := s.States.Load(name)
	if state == nil {
		return err
	}
	s.Schedule.Note(state)
	if err := s.CatchUpBranch(state); err != nil {
		return err
	}
	if state.Folder == nil {
		return nil
	}
	_, err = s.Folders.Of(name)
	return err
}

func runUpkeep(ctx context.Context, s *site.Site) {
	wasInPlace := true
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(upkeepEvery):
		}
		err := s.NeedInPlace()
		if err != nil && wasInPlace {
			s.Log.Error(err.Error(), "site", s.Dir())
		}
		wasInPlace = err == nil
		if err == nil {
			txn.RenewIndex(ctx, s)
			retryRecovery(ctx, s)
			s.Upkeep(ctx)
		}
	}
}

// retryRecovery finishes what a fault left undone, so that live/ and webhooks need not wait for a request.
func retryRecovery(ctx context.Context, s *site.Site) {
	if s.IsReplica() {
		return
	}
	if !s.TryAcquire() {
		return // the write that has the lock starts with recovery
	}
	defer s.Release()
	if !s.Finished.IsZero() {
		return
	}
	if err := txn.RecoverLastWrite(ctx, s); err != nil && ctx.Err() == nil {
		s.Log.Warn("cannot finish the last write", "error", err)
	}
}
