package workspace

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder"
)

const upkeepEvery = 2 * time.Second

// Run does a daemon's work until ctx ends: it saves folders as they are edited,
// publishes what is scheduled, serves webhooks and mirrors, and keeps the
// repository packed. It calls ready, if that is not nil, once the folders are watched.
func (s *Site) Run(ctx context.Context, ready func()) error {
	if !s.running.CompareAndSwap(false, true) {
		return errors.New("the site is running already")
	}
	defer s.running.Store(false)
	if err := s.loadWorkspaces(ctx); err != nil {
		return err
	}
	watcher, err := folder.NewWatcher(s.log)
	if err != nil {
		return err
	}
	var saving sync.RWMutex // read-locked by each save, so that the end can wait for them
	s.folders.watch(watcher, func(name Name) {
		if saving.RLock(); ctx.Err() == nil {
			s.noticeEdits(ctx, name)
		}
		saving.RUnlock()
	})
	var work sync.WaitGroup
	work.Go(func() { s.runScheduler(ctx) })
	work.Go(func() { s.runUpkeep(ctx) })
	work.Go(func() { s.outbox.Run(ctx) })
	if ready != nil {
		ready()
	}
	work.Wait()
	saving.Lock()
	s.folders.watch(nil, nil)
	saving.Unlock()
	return watcher.Close()
}

// loadWorkspaces finds the folders to watch, the schedules to keep and the branches to move.
func (s *Site) loadWorkspaces(ctx context.Context) error {
	if s.settings.Primary != "" {
		return nil // a replica's are its primary's
	}
	if err := s.acquire(ctx); err != nil {
		return err
	}
	defer s.release()
	names, err := s.states.Names()
	for _, name := range names {
		state, err := s.states.Load(name)
		if state != nil {
			err = s.followState(state)
		}
		if err == nil && state != nil && state.Folder != nil {
			_, err = s.folders.of(name)
		}
		if err != nil {
			s.log.Error("cannot load a workspace", "workspace", name, "error", err)
		}
		if state != nil {
			s.schedule.note(state)
		}
	}
	return err
}

// noticeEdits saves a workspace's folder, or sets aside what was edited in live/.
func (s *Site) noticeEdits(ctx context.Context, name Name) {
	if name == content.Live {
		if live, err := s.folders.of(name); err == nil && s.acquire(ctx) == nil {
			s.sweepAndRelease(ctx, live)
		}
		return
	}
	if s.acquire(ctx) != nil {
		return
	}
	op, err := s.Operator("").writeAndRelease(ctx, func(op *operation) error {
		b, err := op.load(name)
		if b == nil {
			return err
		}
		if op.branch = b; b.ref != b.State.Tip {
			err = b.repair()
		}
		return errors.Join(err, b.saveFolder())
	})
	if err != nil && ctx.Err() == nil {
		s.log.Error("cannot save a folder", "workspace", name, "error", err)
	}
	if op.branch != nil {
		op.warn(op.branch.unsavedProblems(everywhere)...)
	}
	for _, warning := range op.report.Warnings {
		s.log.Warn(warning.Error(), "workspace", name)
	}
	for _, event := range op.events {
		s.log.Debug(string(event.Name), "workspace", name, "path", event.Path, "user", event.Actor)
	}
}

func (s *Site) runUpkeep(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(upkeepEvery):
			s.renewIndex(ctx)
			s.resettle(ctx)
			s.upkeep(ctx)
		}
	}
}

// resettle finishes what a fault left undone, so that live/ and webhooks need not wait for a request.
func (s *Site) resettle(ctx context.Context) {
	if s.settings.Primary != "" || !s.tryAcquire() {
		return
	}
	defer s.release()
	if !s.settled.IsZero() {
		return
	}
	if err := s.settle(ctx); err != nil && ctx.Err() == nil {
		s.log.Warn("cannot finish the last write", "error", err)
	}
}

// upkeep packs the repository if writes have made that worth it. Nothing depends on its success.
func (s *Site) upkeep(ctx context.Context) {
	if !s.wrote.Swap(false) {
		return
	}
	if err := s.repo.Upkeep(ctx); err != nil && ctx.Err() == nil {
		s.log.Warn("cannot pack the repository", "error", err)
	}
}
