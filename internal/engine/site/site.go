package site

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/inhook"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/githook"
	"github.com/stet-content/stet/internal/engine/timetable"
	"github.com/stet-content/stet/internal/outbound/outbox"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/repo"
)

// Upkeep packs the repository if writes have made that worth it. Nothing depends on its success.
func (s *Site) Upkeep(ctx context.Context) {
	if !s.Wrote.Swap(false) {
		return
	}
	if err := s.Repo.Upkeep(ctx); err != nil && ctx.Err() == nil {
		s.Log.Warn("cannot pack the repository", "error", err)
	}
}

// ErrLocked means that another process has the site open.
var ErrLocked = errors.New("another stet process has the site open")

// Options say how to open a site.
type Options struct {
	// Log gets what happens in the background. Nil discards it.
	Log *slog.Logger
	// NoWait makes Open return ErrLocked rather than wait for another process.
	NoWait bool
}

// A Site is an open site. One process has it at a time, and within that
// process it is safe for concurrent use: one request writes while any number read.
type Site struct {
	Layout   layout.Site
	Settings settings.Settings
	Log      *slog.Logger
	lock     *flock.Flock

	Repo     *repo.Repo
	Index    *index.Index
	History  *history.Index
	States   *draft.Store
	Folders  *folders
	Schemas  check.Schemas
	Handlers hooks.Handlers
	Hooks    *hooks.Runner
	Schedule timetable.Table
	Outbox   *outbox.Outbox

	writer chan struct{} // holds a value while a request writes
	// settled is the commit of live whose publish is known to be finished. The writer owns it.
	Finished repo.Hash
	Running  atomic.Bool
	Wrote    atomic.Bool // since the last upkeep
}

// Open opens the site in dir, and finishes whatever a crash left half done.
func Open(ctx context.Context, dir string, o Options) (*Site, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	s := &Site{Layout: layout.Site(dir), Log: o.Log, writer: make(chan struct{}, 1)}
	if s.Log == nil {
		s.Log = slog.New(slog.DiscardHandler)
	}
	if !s.Layout.Exists() {
		return nil, problem.List{problem.New(problem.NotFound, "%s is not a site: it has no repo.git", dir).Try("make one with: stet init SITE")}
	}
	if s.Settings, err = settings.Load(s.Layout.Settings()); err != nil {
		return nil, err
	}
	if err := s.takeLock(ctx, o.NoWait); err != nil {
		return nil, err
	}
	if err := s.open(); err != nil {
		_ = s.Close() // the first error is the one to tell
		return nil, err
	}
	return s, nil
}

func (s *Site) takeLock(ctx context.Context, noWait bool) error {
	if err := disk.MkdirAll(s.Layout.Private(), 0o700); err != nil {
		return err
	}
	s.lock = flock.New(s.Layout.Private("lock"))
	locked, err := s.lock.TryLock()
	if err == nil && !locked {
		if noWait {
			return ErrLocked
		}
		_, err = s.lock.TryLockContext(ctx, 10*time.Millisecond)
	}
	if err != nil {
		return fmt.Errorf("cannot lock the site: %w", err)
	}
	return nil
}

func (s *Site) open() (err error) {
	if s.Repo, err = repo.Open(s.Layout.Repo()); err != nil {
		return err
	}
	if err := s.Repo.RecoverLocks(); err != nil {
		return err
	}
	if err := checkFormat(s.Repo); err != nil {
		return err
	}
	if err := githook.Install(s.Layout, s.Settings.Limits.Push); err != nil {
		return err
	}
	if s.Index, err = index.Open(s.Layout.Private("index.db"), s.Settings.Limits); err != nil {
		return err
	}
	s.History = history.New(s.Layout.Private("history.db"))
	s.States = draft.NewStore(s.Repo)
	s.Folders = newFolders(s)
	s.Hooks = hooks.NewRunner(s.Dir(), s.Settings.HookTimeout, &s.Handlers)
	if s.Outbox, err = outbox.Open(s.Layout, s.Settings, s.Repo, s.Log); err != nil {
		return err
	}
	return nil
}

// Close releases the site. Every request, and Run, must have returned.
func (s *Site) Close() error {
	if s.Wrote.Load() {
		s.Upkeep(context.Background())
	}
	var errs []error
	if s.Folders != nil {
		errs = append(errs, s.Folders.close())
	}
	if s.Outbox != nil {
		errs = append(errs, s.Outbox.Close())
	}
	if s.History != nil {
		errs = append(errs, s.History.Close())
	}
	if s.Index != nil {
		errs = append(errs, s.Index.Close())
	}
	if s.Repo != nil {
		errs = append(errs, s.Repo.Close())
	}
	return errors.Join(append(errs, s.lock.Unlock())...)
}

// Dir returns the absolute path of the site's folder.
func (s *Site) Dir() string { return string(s.Layout) }

// Acquire waits to be the one writer.
func (s *Site) Acquire(ctx context.Context) error {
	if err := inhook.RefuseWrite(ctx); err != nil {
		return err
	}
	select {
	case s.writer <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *Site) TryAcquire() bool {
	select {
	case s.writer <- struct{}{}:
		return true
	default:
		return false
	}
}

func (s *Site) Release() { <-s.writer }

// NeedRecovery has the next write first finish what the last one left undone. The caller is the writer.
func (s *Site) NeedRecovery() { s.Finished = repo.Hash{} }
