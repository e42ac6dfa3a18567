// Package replica keeps a site a read-only copy of another server's: its refs,
// by way of git fetch, and the hashes of its tokens.
package replica

import (
	"context"
	"log/slog"
	"time"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/workspace"
)

const maxRetryPause = 5 * time.Second

// A Replica follows one primary.
type Replica struct {
	site    layout.Site
	primary *primary
	log     *slog.Logger
	tracker backoff.Tracker
	// confirmed is set once the primary has proved to be the site that this is a copy of.
	confirmed bool
}

// Health reports how far behind the primary the replica is, or how long ago it lost touch.
func (r *Replica) Health() workspace.CopyHealth { return r.tracker.Health(r.primary.url) }

// Follow copies each change until ctx ends. While the primary is away the site keeps what it has.
func (r *Replica) Follow(ctx context.Context, site *workspace.Site, tokens *token.Store) {
	r.tracker.Start()
	var state, lastFault string
	var pause time.Duration
	for backoff.Wait(ctx, pause) {
		var err error
		state, err = r.catchUp(ctx, site, tokens, state)
		if err == nil {
			if lastFault != "" {
				r.log.Info("caught up with the primary")
			}
			r.tracker.Done()
			pause, lastFault = 0, ""
			continue
		}
		pause = backoff.Pause(r.tracker.Failed(err), maxRetryPause)
		// A fault that lasts is logged once.
		if err.Error() != lastFault && ctx.Err() == nil {
			r.log.Warn("cannot follow the primary; serving what is here, and trying again", "error", err)
		}
		lastFault = err.Error()
	}
}

// catchUp waits for the primary to leave a known state, and returns the one that it copied.
func (r *Replica) catchUp(ctx context.Context, site *workspace.Site, tokens *token.Store, known string) (string, error) {
	now, err := r.primary.awaitState(ctx, known)
	if err != nil {
		return "", err
	}
	r.tracker.Behind(time.Now())
	// A revocation must not wait for a long fetch, but another site's tokens must never open this one.
	if r.confirmed {
		if err := tokens.Replace(now.Tokens); err != nil {
			return "", err
		}
	}
	changed, err := r.primary.copyTo(ctx, r.site.Repo(), now.Refs)
	if err != nil {
		return "", err
	}
	if !r.confirmed {
		r.confirmed = true
		if err := tokens.Replace(now.Tokens); err != nil {
			return "", err
		}
	}
	// After a start or a fault, refs may have moved without the site being told.
	if changed || known == "" {
		if err := site.Refresh(ctx); err != nil {
			return "", err
		}
	}
	return now.State, nil
}
