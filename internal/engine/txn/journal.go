package txn

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/outbound/outbox"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

func AppendEvents(events []hooks.Event, event hooks.Event, names []status.Event) []hooks.Event {
	for _, event.Name = range names {
		events = append(events, event)
	}
	return events
}

// record puts what the operation did in the journal, given the refs that it
// moved. The caller is the writer, so the journal has the order of the writes.
func (tx *Tx) record(out *outbox.Outbox, moved []repo.RefUpdate) {
	if len(moved) == 0 && len(tx.Events) == 0 {
		return
	}
	events, live := journal.Group(tx.Events, tx.Now), tx.Live.Commit
	for _, update := range moved {
		events = tx.withWorkspaceEvent(events, update)
	}
	err := out.Recover(tx.Site.Repo, live)
	if !tx.Published.IsZero() {
		live = tx.Published
	}
	if err == nil {
		err = out.Append(events, live)
	}
	if err != nil {
		tx.Site.Log.Warn("cannot record events", "error", err)
		tx.Warn(problem.New(problem.Failed, "cannot record the events for webhooks: %v", err).
			Try("the change itself is safe, and a publish's events are recorded by the next write"))
		tx.Site.NeedRecovery()
	}
}

// withWorkspaceEvent adds the event, if any, that the move of a workspace's state stands for.
func (tx *Tx) withWorkspaceEvent(events []journal.Event, update repo.RefUpdate) []journal.Event {
	name, isState := strings.CutPrefix(string(update.Ref), string(draft.States))
	event := func(kind hooks.Name) journal.Event {
		return journal.Event{Type: kind, Time: tx.Now.UTC(), Data: journal.Data{Workspace: content.Workspace(name), Actor: tx.Guard.User}}
	}
	switch {
	case !isState || update.Old == update.New:
		return events
	case update.Old.IsZero():
		return slices.Insert(events, 0, event(journal.WorkspaceCreated))
	case update.New.IsZero():
		return append(events, event(journal.WorkspaceDeleted))
	case slices.ContainsFunc(events, func(e journal.Event) bool { return e.Data.Workspace == content.Workspace(name) }):
		return events
	}
	return append(events, event(journal.WorkspaceChanged))
}
