package txn

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// AppendEvents appends a copy of event for each of names.
func AppendEvents(events []hooks.Event, event hooks.Event, names []status.Event) []hooks.Event {
	for _, name := range names {
		event.Name = name
		events = append(events, event)
	}
	return events
}

// appendToJournal records what the transaction did, for webhooks and listeners.
// The write lock is still held, so the journal has the order of the writes.
func appendToJournal(tx *Tx) {
	if len(tx.moved) == 0 && len(tx.Events) == 0 {
		return
	}
	events := journal.Group(tx.Events, tx.reviews, tx.Now)
	for _, update := range tx.moved {
		events = withWorkspaceEvent(tx, events, update)
	}
	// Earlier publishes that the journal missed go in first.
	err := tx.Site.Outbox.Recover(tx.Line, tx.Live.Commit)
	if err == nil {
		err = tx.Site.Outbox.Append(events, cmp.Or(tx.Published, tx.Live.Commit))
	}
	if err != nil {
		tx.Site.Log.Warn("cannot record events", "error", err)
		tx.Warn(problem.New(problem.Failed, "cannot record the events for webhooks: %v", err).
			Try("the change itself is safe, and a publish's events are recorded by the next write"))
		tx.Site.NeedRecovery()
	}
}

// withWorkspaceEvent adds the event, if any, that the move of a workspace's state stands for.
func withWorkspaceEvent(tx *Tx, events []journal.Event, update repo.RefUpdate) []journal.Event {
	suffix, isState := strings.CutPrefix(string(update.Ref), string(draft.States))
	if !isState || update.Old == update.New {
		return events
	}
	name := content.Workspace(suffix)
	event := journal.Event{Time: tx.Now.UTC(), Data: journal.Data{Workspace: name, Actor: tx.Guard.User}}
	isAboutWorkspace := func(e journal.Event) bool { return e.Data.Workspace == name }
	switch {
	case update.Old.IsZero():
		event.Type = journal.WorkspaceCreated
		return slices.Insert(events, 0, event)
	case update.New.IsZero():
		event.Type = journal.WorkspaceDeleted
	case slices.ContainsFunc(events, isAboutWorkspace):
		return events // another event says more exactly what changed
	default:
		event.Type = journal.WorkspaceChanged
	}
	return append(events, event)
}
