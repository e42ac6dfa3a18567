package workspace

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/outbound/outbox"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// CopyHealth says how far behind the site a webhook, a mirror or a replica is.
type CopyHealth = backoff.Health

// record puts what the operation did in the journal, given the refs that it
// moved. The caller is the writer, so the journal has the order of the writes.
func (op *operation) record(out *outbox.Outbox, moved []repo.RefUpdate) {
	if len(moved) == 0 && len(op.events) == 0 {
		return
	}
	events, live := journal.Group(op.events, op.now), op.live.Commit
	for _, update := range moved {
		events = op.withWorkspaceEvent(events, update)
	}
	err := out.Recover(op.site.repo, live)
	if !op.published.IsZero() {
		live = op.published
	}
	if err == nil {
		err = out.Append(events, live)
	}
	if err != nil {
		op.site.log.Warn("cannot record events", "error", err)
		op.warn(problem.New(problem.Failed, "cannot record the events for webhooks: %v", err).
			Try("the change itself is safe, and a publish's events are recorded by the next write"))
		op.site.settled = repo.Hash{}
	}
}

// withWorkspaceEvent adds the event, if any, that the move of a workspace's state stands for.
func (op *operation) withWorkspaceEvent(events []journal.Event, update repo.RefUpdate) []journal.Event {
	name, isState := strings.CutPrefix(string(update.Ref), string(draft.States))
	event := func(kind hooks.Name) journal.Event {
		return journal.Event{Type: kind, Time: op.now.UTC(), Data: journal.Data{Workspace: Name(name), Actor: op.guard.User}}
	}
	switch {
	case !isState || update.Old == update.New:
		return events
	case update.Old.IsZero():
		return slices.Insert(events, 0, event(journal.WorkspaceCreated))
	case update.New.IsZero():
		return append(events, event(journal.WorkspaceDeleted))
	case slices.ContainsFunc(events, func(e journal.Event) bool { return e.Data.Workspace == Name(name) }):
		return events
	}
	return append(events, event(journal.WorkspaceChanged))
}
