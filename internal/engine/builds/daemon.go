// Package builds decides when the build and preview hooks run, and on what.
// Package build has their queues, checkouts and logs.
package builds

import (
	"context"
	"slices"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Run builds live whenever it moves, and works on every queue, until ctx ends.
func Run(ctx context.Context, s *site.Site) {
	var workers sync.WaitGroup
	defer workers.Wait()
	loadQueues(s)
	asked := s.Builds.Record(content.Live).Source.Live
	var submitted digests
	for ctx.Err() == nil {
		// However live moves, the journal grows.
		seen := s.Outbox.Last()
		asked = queueLive(s, asked)
		if s.IsReplica() {
			loadQueues(s)
			submitted = queueSubmitted(s, submitted)
		}
		for _, name := range s.Builds.Unattended() {
			workers.Go(func() { work(ctx, s, name) })
		}
		select {
		case <-ctx.Done():
		case <-s.Outbox.Grown(seen):
		case <-s.Builds.Added():
		}
	}
}

// loadQueues finds the runs that waited for the daemon, and the previews that have outlived their workspaces.
func loadQueues(s *site.Site) {
	names, err := s.Builds.Load()
	if err != nil {
		s.Log.Warn("cannot list the builds", "error", err)
	}
	for _, name := range names {
		removeIfGone(s, name)
	}
}

func removeIfGone(s *site.Site, name content.Workspace) {
	if name == content.Live {
		return
	}
	state, err := s.Repo.Ref(draft.StateRef(name))
	if err == nil && state.IsZero() {
		err = s.Builds.Remove(name)
	}
	if err != nil {
		s.Log.Warn("cannot remove a deleted workspace's preview", "workspace", name, "error", err)
	}
}

// queueLive asks for a build if live has moved from the commit that one was
// last asked for. It returns the commit that one is now asked for.
func queueLive(s *site.Site, asked repo.Hash) repo.Hash {
	live, err := s.LiveCommit()
	if err != nil || live == asked || !s.Builds.HasHook(content.Live) {
		return asked
	}
	// A run that someone has asked for by hand may have taken it up already.
	if s.Builds.Record(content.Live).Source.Live != live {
		add(s, content.Live)
	}
	return live
}

// digests has the digest of each workspace's drafts.
type digests map[content.Workspace]content.Digest

// queueSubmitted stands in for the submits that a replica does not see. It asks
// for a preview of each workspace that is in review and has changed since its last.
// It returns the drafts that previews are now asked for.
func queueSubmitted(s *site.Site, asked digests) digests {
	submitted := digests{}
	names, _ := s.States.Names() // the next change tries again
	isInReview := func(d *draft.Draft) bool { return d.Status == status.InReview }
	for _, name := range names {
		if !s.Builds.HasHook(name) {
			break
		}
		state, _ := s.States.Load(name)
		if state == nil || !slices.ContainsFunc(state.Drafts, isInReview) {
			continue
		}
		digest := draft.DigestOf(state.Drafts)
		if digest != asked[name] && digest != s.Builds.Record(name).Source.Drafts {
			add(s, name)
		}
		submitted[name] = digest
	}
	return submitted
}

func add(s *site.Site, name content.Workspace) {
	if err := s.Builds.Add(name, ""); err != nil {
		s.Log.Warn("cannot queue a build", "workspace", name, "error", err)
	}
}
