package workspace

import (
	"cmp"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// announce sends the before-events. Handlers may refuse an edit, or change the right it needs.
func announce(b *branch, ed *edit.Editor, edits []*edit.Edit, publishing bool) {
	var events []hooks.Event
	byPath := make(map[Path]*edit.Edit, len(edits))
	for _, e := range edits {
		if byPath[e.Path()] = e; publishing {
			e.Publishes()
		}
		events = appendEvents(events, eventOf(b, ed, e), e.Transition.Before)
	}
	refusals, warnings := b.op.site.hooks.Before(b.op.ctx, events, func(path Path) string { return b.text(byPath[path].To) })
	b.op.warn(warnings...)
	for _, event := range events {
		byPath[event.Path].Require(event.Right)
	}
	for _, refusal := range refusals {
		for _, e := range edits {
			if refusal.Path == "" || refusal.Path == e.Path() {
				e.Problems.Add(refusal)
			}
		}
	}
}

// text returns a record's content for an event. An asset has none.
func (b *branch) text(file draft.Placed) string {
	if e := b.Work.Describe(file.Path, file.File); e == nil || !e.Record {
		return ""
	}
	return string(b.Work.Data(file.File))
}

func eventOf(b *branch, ed *edit.Editor, e *edit.Edit) hooks.Event {
	d, t := cmp.Or(e.Draft, e.From), e.Transition
	event := hooks.Event{
		Workspace: b.name(), Actor: ed.Guard.User, Action: actionOf(e),
		ID: d.ID, Lang: d.Lang, Path: e.Path(), Change: d.Kind(), Right: e.Required(), Message: e.Step.Message,
		Transition: hooks.Transition{From: t.From, To: t.To, NewVersion: t.NewVersion},
	}
	if e.Moves() {
		event.From = e.From.Path()
	}
	return event
}

func actionOf(e *edit.Edit) Action {
	switch {
	case e.Step.Approve:
		return status.Approve
	case e.Drop:
		return status.Discard
	case e.Deletes():
		return status.Delete
	case e.Moves():
		return status.Move
	case e.Transition.To == status.Published:
		return status.Publish
	}
	return cmp.Or(e.Step.Action, status.Default)
}

func appendEvents(events []hooks.Event, event hooks.Event, names []status.Event) []hooks.Event {
	for _, event.Name = range names {
		events = append(events, event)
	}
	return events
}

// tell queues the after-events of stored edits, and passes on their warnings.
func (b *branch) tell(ed *edit.Editor, edits []*edit.Edit, published repo.Hash) {
	for _, e := range edits {
		event := eventOf(b, ed, e)
		event.Right, event.Commit = "", published
		b.op.events = appendEvents(b.op.events, event, e.Transition.After)
		if b.op.warn(e.Warnings...); b.reads(e.Path()) {
			b.op.note(e.Notes...)
		}
	}
}
