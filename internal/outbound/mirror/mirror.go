// Package mirror keeps a Git remote a complete backup of a site, or a copy of its live.
package mirror

import (
	"context"
	"errors"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/repo"
)

const (
	maxPause = time.Minute
	// checkEvery finds what changed on the remote's side, when the site is quiet.
	checkEvery = 10 * time.Minute
	// shutdownTimeout bounds the last push, when the daemon stops.
	shutdownTimeout = 5 * time.Second
	// batchDelay lets a burst of changes go in one push.
	batchDelay = 200 * time.Millisecond
)

// A Mirror pushes to one remote.
type Mirror struct {
	remote   gitremote.Remote
	onlyLive bool
	repo     *repo.Repo
	journal  *journal.Journal
	log      *slog.Logger
	tracker  backoff.Tracker
	pushed   atomic.Uint64 // the journal's end when the last successful push began
}

// New returns the mirror that config describes. The journal tells it of changes.
func New(config settings.Mirror, r *repo.Repo, j *journal.Journal, log *slog.Logger) *Mirror {
	remote := gitremote.New(config.URL)
	return &Mirror{remote: remote, onlyLive: config.OnlyLive, repo: r, journal: j, log: log.With("mirror", remote.String())}
}

// Health reports how far behind the remote is. It has no lag only if the remote has every change.
func (m *Mirror) Health() backoff.Health {
	behind := m.behind()
	health := m.tracker.Health(m.remote.String())
	if behind {
		health.Lag = max(health.Lag, time.Millisecond.Seconds())
	}
	return health
}

func (m *Mirror) behind() bool { return journal.ID(m.pushed.Load()) != m.journal.Last() }

// Run pushes after each change until ctx ends.
func (m *Mirror) Run(ctx context.Context) {
	m.tracker.Start()
	m.tracker.Behind(time.Now())
	var pause time.Duration
	for backoff.Wait(ctx, pause) {
		seen := m.journal.Last()
		err := push(ctx, m.repo, m.remote, m.onlyLive)
		switch {
		case err == nil:
			m.tracker.Done()
		case ctx.Err() != nil:
			continue
		case errors.Is(err, errLeftOut):
			// All the rest was pushed, and the next change must not wait for a retry.
			m.tracker.Failed(err)
			m.log.Warn("cannot push everything to a mirror", "error", err)
		default:
			pause = backoff.Pause(m.tracker.Failed(err), maxPause)
			m.log.Warn("cannot push to a mirror", "error", err, "retry", pause.Round(time.Millisecond))
			continue
		}
		m.pushed.Store(uint64(seen))
		recheck := checkEvery
		if err != nil {
			recheck = maxPause
		}
		select {
		case <-ctx.Done():
		case <-time.After(recheck):
		case <-m.journal.Grown(seen):
			m.tracker.Behind(time.Now())
		}
		pause = batchDelay
	}
	m.pushAtShutdown(ctx)
}

// pushAtShutdown gives the last changes a moment to reach a remote that has been answering.
func (m *Mirror) pushAtShutdown(ctx context.Context) {
	if !m.behind() || !m.Health().OK {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTimeout)
	defer cancel()
	if err := push(ctx, m.repo, m.remote, m.onlyLive); err != nil {
		m.log.Warn("the mirror lacks the last changes until the next start", "error", err)
	}
}
