package unpublish

import (
	"context"
	"time"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/store/expiry"
	"github.com/stet-content/stet/repo"
)

const (
	// The wall clock is read at every tick rather than slept towards, because
	// it may be set, or the machine suspended, meanwhile.
	tick = 250 * time.Millisecond
	// longestPause is between two tries of an expiry while live stands still.
	longestPause = 30 * time.Second
	// After so many tries a fault, such as an upstream that is down, is shown and mailed as a refusal is.
	patience = 5
)

// A group is what the expiries have in common that are carried out together.
type group struct {
	at                int64
	author, publisher content.User
	workspace         content.Workspace
}

func groupOf(e expiry.Expiry) group {
	return group{at: e.At.UnixNano(), author: e.Author, publisher: e.Publisher, workspace: e.Workspace}
}

// A failure is a group's last try, which left something to do.
type failure struct {
	count int
	time  time.Time
	live  repo.Hash
}

// holdsBack reports whether it is too soon for another try. A publish may have put the reason right, so it ends the wait.
func (f failure) holdsBack(live repo.Hash) bool {
	return live == f.live && time.Since(f.time) < backoff.Pause(f.count, longestPause)
}

// RunExpiries unpublishes each record at its expiry, until ctx ends.
func RunExpiries(ctx context.Context, s *site.Site) {
	if s.IsReplica() {
		return // the primary does
	}
	var failures map[group]failure
	for pause := time.Duration(0); backoff.Wait(ctx, pause); {
		pause = tick
		live, due, err := dueGroups(s, time.Now())
		if err != nil {
			s.Log.Error("cannot read the expiries", "error", err)
			pause = longestPause
			continue
		}
		failures = expireDue(ctx, s, live, due, failures)
	}
}

// dueGroups returns live's commit and the expiries whose time has come, oldest first.
func dueGroups(s *site.Site, now time.Time) (repo.Hash, [][]expiry.Expiry, error) {
	live, err := s.LiveCommit()
	if err != nil {
		return live, nil, nil //nolint:nilerr // the daemon's upkeep reports a site that has gone
	}
	table, err := s.Expiries.Load(s.Repo, live)
	var groups [][]expiry.Expiry
	places := map[group]int{}
	for _, e := range table.Due(now) {
		i, known := places[groupOf(e)]
		if !known {
			i = len(groups)
			places[groupOf(e)] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], e)
	}
	return live, groups, err
}

// expireDue tries each group that need not wait, and returns the failures of those that are left.
func expireDue(ctx context.Context, s *site.Site, live repo.Hash, due [][]expiry.Expiry, failures map[group]failure) map[group]failure {
	left := map[group]failure{}
	for _, expiries := range due {
		g := groupOf(expiries[0])
		last := failures[g]
		if last.holdsBack(live) {
			left[g] = last
			continue
		}
		err := Expire(ctx, s, expiries)
		if ctx.Err() != nil {
			break
		}
		if err != nil {
			left[g] = failure{count: last.count + 1, time: time.Now(), live: live}
		}
		if problem.From(err).Kind() != problem.Failed {
			continue
		}
		s.Log.Error("cannot unpublish what has expired", "workspace", g.workspace, "error", err)
		if left[g].count >= patience {
			_ = recordRefusals(ctx, s, expiries, problem.From(err)) // the same fault may stop this, and it is logged
		}
	}
	return left
}
