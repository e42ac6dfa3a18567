package terminal

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// Synced prints how a sync moved live.
func Synced(t *Terminal, r workspace.SyncResult) {
	switch {
	case r.Reset:
		t.Line("reset live from %s to %s; the old tip is kept under refs/stet/upstream/resets/", r.Old.Short(), r.Commit.Short())
	case r.Sent > 0:
		t.Line("sent %s to the upstream; live is at %s", problem.Count(r.Sent, "commit"), r.Commit.Short())
	case r.Taken > 0:
		t.Line("took in %s from the upstream; live is at %s", problem.Count(r.Taken, "commit"), r.Commit.Short())
	default:
		t.Line("live is up to date with the upstream, at %s", r.Commit.Short())
	}
	for _, name := range r.Restored {
		t.hint("publishes that the rewrite dropped are drafts again; to see them, run: %s", problem.Stet("status", "-w", name))
	}
}
