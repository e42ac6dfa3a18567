package workspace

import (
	"context"
	"log/slog"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/engine/daemon"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/repo"
)

// ErrLocked means that another process has the site open.
var ErrLocked = site.ErrLocked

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
	engine *site.Site
}

// Open opens the site in dir, and finishes whatever a crash left half done.
func Open(ctx context.Context, dir string, o Options) (*Site, error) {
	opened, err := txn.OpenSite(ctx, dir, site.Options(o))
	if err != nil {
		return nil, err
	}
	return &Site{engine: opened}, nil
}

// Close releases the site. Every request, and Run, must have returned.
func (s *Site) Close() error { return s.engine.Close() }

// Dir returns the absolute path of the site's folder.
func (s *Site) Dir() string { return s.engine.Dir() }

// Handlers returns the Go functions that the site calls for events.
func (s *Site) Handlers() *hooks.Handlers { return &s.engine.Handlers }

// Run does a daemon's work until ctx ends: it saves folders as they are edited,
// publishes what is scheduled, serves webhooks and mirrors, and keeps the
// repository packed. It calls ready, if that is not nil, once the folders are watched.
func (s *Site) Run(ctx context.Context, ready func()) error {
	return daemon.Run(ctx, s.engine, ready)
}

// EditedSince tells a cache of what [Show] read from live at the commit since
// what to drop. It returns the commit that is live now, or zero on a fault.
// If onlyEdits is set, only the results about the edited files can differ, for
// any user. If not, any result may. It checks no rights.
func (s *Site) EditedSince(ctx context.Context, since repo.Hash) (live repo.Hash, edited []Path, onlyEdits bool) {
	return inspect.EditedSince(ctx, s.engine, since)
}

// Refresh brings the index, live/ and the events up to date after the
// repository's refs were moved from outside, as a replica's are.
//
// Deprecated: only Stet needs this, for its replicas. It keeps working.
func (s *Site) Refresh(ctx context.Context) error { return txn.Refresh(ctx, s.engine) }
