package daemon

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/schedule"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/folder"
)

const upkeepEvery = 2 * time.Second

// Run does a daemon's work until ctx ends: it saves folders as they are edited,
// publishes what is scheduled, serves webhooks and mirrors, and keeps the
// repository packed. It calls ready, if that is not nil, once the folders are watched.
func Run(ctx context.Context, s *site.Site, ready func()) error {
	if !s.Running.CompareAndSwap(false, true) {
		return errors.New("the site is running already")
	}
	defer s.Running.Store(false)
	if err := loadWorkspaces(ctx, s); err != nil {
		return err
	}
	watcher, err := folder.NewWatcher(s.Log)
	if err != nil {
		return err
	}
	var saving sync.RWMutex // read-locked by each save, so that the end can wait for them
	s.Folders.Watch(watcher, func(name content.Workspace) {
		if saving.RLock(); ctx.Err() == nil {
			noticeEdits(ctx, s, name)
		}
		saving.RUnlock()
	})
	var work sync.WaitGroup
	work.Go(func() { schedule.Run(ctx, s) })
	work.Go(func() { runUpkeep(ctx, s) })
	work.Go(func() { s.Outbox.Run(ctx) })
	if ready != nil {
		ready()
	}
	work.Wait()
	saving.Lock()
	s.Folders.Watch(nil, nil)
	saving.Unlock()
	return watcher.Close()
}

// loadWorkspaces finds the folders to watch, the schedules to keep and the branches to move.
func loadWorkspaces(ctx context.Context, s *site.Site) error {
	if s.Settings.Primary != "" {
		return nil // a replica's are its primary's
	}
	if err := s.Acquire(ctx); err != nil {
		return err
	}
	defer s.Release()
	names, err := s.States.Names()
	for _, name := range names {
		state, err := s.States.Load(name)
		if state != nil {
			err = s.FollowState(state)
		}
		if err == nil && state != nil && state.Folder != nil {
			_, err = s.Folders.Of(name)
		}
		if err != nil {
			s.Log.Error("cannot load a workspace", "workspace", name, "error", err)
		}
		if state != nil {
			s.Schedule.Note(state)
		}
	}
	return err
}

// noticeEdits saves a workspace's folder, or sets aside what was edited in live/.
func noticeEdits(ctx context.Context, s *site.Site, name content.Workspace) {
	if name == content.Live {
		if live, err := s.Folders.Of(name); err == nil && s.Acquire(ctx) == nil {
			s.CheckLiveAndRelease(ctx, live)
		}
		return
	}
	if s.Acquire(ctx) != nil {
		return
	}
	tx, err := txn.WriteAndRelease(ctx, txn.Operator(s, ""), func(tx *txn.Tx) error {
		w, err := tx.Load(name)
		if w == nil {
			return err
		}
		if tx.Opened = w; w.Ref != w.State.Tip {
			err = save.Repair(w)
		}
		return errors.Join(err, save.Folder(w))
	})
	if err != nil && ctx.Err() == nil {
		s.Log.Error("cannot save a folder", "workspace", name, "error", err)
	}
	if tx.Opened != nil {
		tx.Warn(tx.Opened.UnsavedProblems(txn.Everywhere)...)
	}
	for _, warning := range tx.Report.Warnings {
		s.Log.Warn(warning.Error(), "workspace", name)
	}
	for _, event := range tx.Events {
		s.Log.Debug(string(event.Name), "workspace", name, "path", event.Path, "user", event.Actor)
	}
}

func runUpkeep(ctx context.Context, s *site.Site) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(upkeepEvery):
			txn.RenewIndex(ctx, s)
			retryRecovery(ctx, s)
			s.Upkeep(ctx)
		}
	}
}

// retryRecovery finishes what a fault left undone, so that live/ and webhooks need not wait for a request.
func retryRecovery(ctx context.Context, s *site.Site) {
	if s.Settings.Primary != "" || !s.TryAcquire() {
		return
	}
	defer s.Release()
	if !s.Finished.IsZero() {
		return
	}
	if err := txn.RecoverLastWrite(ctx, s); err != nil && ctx.Err() == nil {
		s.Log.Warn("cannot finish the last write", "error", err)
	}
}
