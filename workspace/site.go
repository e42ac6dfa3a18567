package workspace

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
	"github.com/stet-content/stet/internal/outbound/outbox"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/repo"
)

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
	layout   layout.Site
	settings settings.Settings
	log      *slog.Logger
	lock     *flock.Flock

	repo     *repo.Repo
	index    *index.Index
	history  *history.Index
	states   *draft.Store
	folders  *folders
	schemas  check.Schemas
	handlers hooks.Handlers
	hooks    *hooks.Runner
	schedule *schedule
	outbox   *outbox.Outbox

	writer chan struct{} // holds a value while a request writes
	// settled is the commit of live whose publish is known to be finished. The writer owns it.
	settled repo.Hash
	running atomic.Bool
	wrote   atomic.Bool // since the last upkeep
}

// Open opens the site in dir, and finishes whatever a crash left half done.
func Open(ctx context.Context, dir string, o Options) (*Site, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	s := &Site{layout: layout.Site(dir), log: o.Log, writer: make(chan struct{}, 1), schedule: newSchedule()}
	if s.log == nil {
		s.log = slog.New(slog.DiscardHandler)
	}
	if !s.layout.Exists() {
		return nil, problem.List{problem.New(problem.NotFound, "%s is not a site: it has no repo.git", dir).Try("make one with: stet init SITE")}
	}
	if s.settings, err = settings.Load(s.layout.Settings()); err != nil {
		return nil, err
	}
	if err := s.takeLock(ctx, o.NoWait); err != nil {
		return nil, err
	}
	if err := s.open(ctx); err != nil {
		_ = s.Close() // the first error is the one to tell
		return nil, err
	}
	return s, nil
}

func (s *Site) takeLock(ctx context.Context, noWait bool) error {
	if err := disk.MkdirAll(s.layout.Private(), 0o700); err != nil {
		return err
	}
	s.lock = flock.New(s.layout.Private("lock"))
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

func (s *Site) open(ctx context.Context) (err error) {
	if s.repo, err = repo.Open(s.layout.Repo()); err != nil {
		return err
	}
	if err := s.repo.RecoverLocks(); err != nil {
		return err
	}
	if err := checkFormat(s.repo); err != nil {
		return err
	}
	if err := githook.Install(s.layout, s.settings.Limits.Push); err != nil {
		return err
	}
	if s.index, err = index.Open(s.layout.Private("index.db"), s.settings.Limits); err != nil {
		return err
	}
	s.history = history.New(s.layout.Private("history.db"))
	s.states = draft.NewStore(s.repo)
	s.folders = newFolders(s)
	s.hooks = hooks.NewRunner(s.Dir(), s.settings.HookTimeout, &s.handlers)
	if s.outbox, err = outbox.Open(s.layout, s.settings, s.repo, s.log); err != nil {
		return err
	}
	return s.settle(ctx)
}

// Close releases the site. Every request, and Run, must have returned.
func (s *Site) Close() error {
	if s.wrote.Load() {
		s.upkeep(context.Background())
	}
	var errs []error
	if s.folders != nil {
		errs = append(errs, s.folders.close())
	}
	if s.outbox != nil {
		errs = append(errs, s.outbox.Close())
	}
	if s.history != nil {
		errs = append(errs, s.history.Close())
	}
	if s.index != nil {
		errs = append(errs, s.index.Close())
	}
	if s.repo != nil {
		errs = append(errs, s.repo.Close())
	}
	return errors.Join(append(errs, s.lock.Unlock())...)
}

// Dir returns the absolute path of the site's folder.
func (s *Site) Dir() string { return string(s.layout) }

// Handlers returns the Go functions that the site calls for events.
func (s *Site) Handlers() *hooks.Handlers { return &s.handlers }

// acquire waits to be the one writer.
func (s *Site) acquire(ctx context.Context) error {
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

func (s *Site) tryAcquire() bool {
	select {
	case s.writer <- struct{}{}:
		return true
	default:
		return false
	}
}

func (s *Site) release() { <-s.writer }
