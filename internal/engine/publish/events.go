package publish

import (
	"cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// publishEvents are the events of one publish.
type publishEvents struct {
	before []hooks.Event
	after  []hooks.Event
	// files holds what each record will be, for handlers that ask for its content.
	files map[content.Path]draft.Placed
}

// eventsOf returns the events of the records that a plan changes.
func eventsOf(w *txn.Workspace, plan *merge.Plan, o Options) publishEvents {
	// When Edits publishes, the save has events for the drafts. Only the records
	// that go along with those are left.
	draftsHaveEvents := o.rights != nil
	events := publishEvents{files: map[content.Path]draft.Placed{}}
	for _, outcome := range plan.Outcomes {
		if outcome.Idle() {
			continue
		}
		from := status.Published
		if outcome.Draft != nil {
			if draftsHaveEvents {
				continue
			}
			from = cmp.Or(w.Tx.Guard.Review(outcome.Draft, outcome.Places()...).Status, status.Draft)
		}
		transition, _ := status.Next(status.Save{From: from, Action: status.Publish}) // valid from every status
		event := hooks.Event{
			Workspace:  w.Name(),
			Actor:      w.Tx.Guard.User,
			Action:     status.Publish,
			Message:    o.Message,
			ID:         outcome.Key.ID,
			Lang:       outcome.Key.Lang,
			Path:       outcome.Path(),
			From:       outcome.MovedFrom(),
			Change:     outcome.Kind(),
			Until:      outcome.Until(),
			Transition: hooks.Transition{From: transition.From, To: transition.To, NewVersion: transition.NewVersion},
		}
		events.after = txn.AppendEvents(events.after, event, transition.After)
		events.after = txn.AppendEvents(events.after, event, status.AfterPublished(outcome.Unpublishes(), !event.Until.IsZero()))

		event.Right = acl.Publish
		event.DryRun = o.dryRun
		events.before = txn.AppendEvents(events.before, event, transition.Before)
		events.files[event.Path] = outcome.Result
	}
	return events
}

// sendBeforeEvents calls the handlers, and notes in o what they refuse and which rights they ask for.
func sendBeforeEvents(w *txn.Workspace, events publishEvents, o *Options) {
	textAt := func(path content.Path) string { return w.Text(events.files[path]) }
	refusals, warnings := w.Tx.Site.Hooks.Before(w.Tx.Ctx, events.before, textAt)
	w.Tx.Warn(warnings...)
	o.Refusals = append(o.Refusals, refusals...)
	o.rights = map[content.Path]acl.Right{}
	for _, event := range events.before {
		o.rights[event.Path] = event.Right
	}
}

// queueAfterEvents leaves the after-events for the end of the write.
func queueAfterEvents(tx *txn.Tx, events publishEvents, commit repo.Hash) {
	for _, event := range events.after {
		event.Commit = commit
		tx.Events = append(tx.Events, event)
	}
}
