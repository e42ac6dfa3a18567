package site

import (
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/gofrs/flock"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/githook"
	"github.com/stet-content/stet/internal/engine/timetable"
	"github.com/stet-content/stet/internal/outbound/build"
	"github.com/stet-content/stet/internal/outbound/outbox"
	"github.com/stet-content/stet/internal/outbound/upstream"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/expiry"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/repo"
)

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

	Repo     *repo.Repo
	Index    *index.Index
	History  *history.Index
	States   *draft.Store
	Expiries expiry.Store
	Tokens   *token.Store
	Folders  *Folders
	Schemas  check.Schemas
	Handlers hooks.Handlers
	Hooks    *hooks.Runner
	Schedule timetable.Table
	Outbox   *outbox.Outbox
	Builds   *build.Queues

	// Upstream is nil unless the site Tracks one.
	Upstream *upstream.Link

	// Finished is the commit of live that the index, the folders and the journal
	// are known to have caught up with. Only the holder of the write lock uses it.
	Finished repo.Hash
	// Running is set while the daemon does the site's background work.
	Running atomic.Bool
	// Wrote is set if the repository was written to since the last Upkeep.
	Wrote atomic.Bool

	opened       fs.FileInfo // of the site's folder
	mayHaveNotes bool        // false spares a site that never tracked the look for them
	processLock  *flock.Flock
	writeLock    chan struct{} // holds a value while a request writes
}

// Open opens the stores of the site in dir. It does not recover from a crash:
// txn.OpenSite does both.
func Open(ctx context.Context, dir string, o Options) (*Site, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	s := &Site{Layout: layout.Site(dir), Log: o.Log, writeLock: make(chan struct{}, 1)}
	if s.Log == nil {
		s.Log = slog.New(slog.DiscardHandler)
	}
	if !s.Layout.Exists() {
		return nil, problem.List{problem.New(problem.NotFound, "%s is not a site: it has no repo.git", dir).
			Try("make one with: %s", problem.Stet("init", "SITE"))}
	}
	if s.opened, err = os.Stat(dir); err != nil {
		return nil, err
	}
	if s.Settings, err = settings.Load(s.Layout.Settings()); err != nil {
		return nil, err
	}
	if err := s.lockProcess(ctx, o.NoWait); err != nil {
		return nil, err
	}
	if err := s.openStores(); err != nil {
		_ = s.Close() // the first error is the one to report
		return nil, err
	}
	return s, nil
}

func (s *Site) openStores() (err error) {
	if s.Repo, err = repo.Open(s.Layout.Repo()); err != nil {
		return err
	}
	if err := s.Repo.RecoverLocks(); err != nil {
		return err
	}
	if err := checkFormat(s.Repo); err != nil {
		return err
	}
	if err := s.openUpstream(); err != nil {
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
	s.Tokens = token.Hold(s.Layout)
	s.Folders = newFolders(s)
	s.Hooks = hooks.NewRunner(s.Dir(), s.Settings.HookTimeout, &s.Handlers)
	s.Builds = build.New(s.Layout, s.Settings, s.Log)
	s.Outbox, err = outbox.Open(s.Layout, s.Settings, s.Repo, s.Log)
	return err
}

// Close releases the site. Every request, and the daemon, must have returned.
func (s *Site) Close() error {
	s.Upkeep(context.Background())

	// A store is nil if Open failed before it got that far.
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
	token.Release(s.Layout)
	errs = append(errs, s.processLock.Unlock())
	return errors.Join(errs...)
}

// Dir returns the absolute path of the site's folder.
func (s *Site) Dir() string { return string(s.Layout) }

// IsReplica reports whether the site is a read-only copy of another.
func (s *Site) IsReplica() bool { return s.Settings.Primary != "" }

// NeedRecovery makes the next write start by finishing what this one left
// undone. The caller holds the write lock.
func (s *Site) NeedRecovery() { s.Finished = repo.Hash{} }

// Upkeep packs the repository if writes have made that worth it. Nothing depends on its success.
func (s *Site) Upkeep(ctx context.Context) {
	if !s.Wrote.Swap(false) {
		return
	}
	if err := s.Repo.Upkeep(ctx); err != nil && ctx.Err() == nil {
		s.Log.Warn("cannot pack the repository", "error", err)
	}
}
