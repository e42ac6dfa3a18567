package workspace

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/outbound/journal"
)

// A listener is a user who is told of events.
type listener struct {
	op   *operation
	past *history.Past // nil for an admin, from whom nothing is hidden
}

// visibleEvents returns as much of the events as the user may read today.
func (op *operation) visibleEvents(events []Event) (shown []Event, err error) {
	l := listener{op: op}
	if len(events) > 0 && !op.guard.IsAdmin() {
		if l.past, err = op.site.history.At(op.ctx, op.site.repo, op.live); err != nil {
			return nil, err
		}
	}
	for _, event := range events {
		if part, ok := l.visible(event); ok {
			shown = append(shown, part)
		}
	}
	if l.past != nil && l.past.Err() != nil {
		return nil, l.past.Err()
	}
	return shown, nil
}

// visible returns what the user may know of an event, if anything.
func (l listener) visible(event Event) (Event, bool) {
	op, data := l.op, &event.Data
	if event.Type == journal.Missed {
		return event, true
	}
	if preview := op.session.preview; preview != "" && data.Workspace != preview {
		return Event{}, false
	}
	member := op.guard.NeedMembership(data.Workspace) == nil
	if len(data.Records) == 0 {
		return event, member
	}
	published, all := !data.Commit.IsZero(), len(data.Records)
	data.Records = slices.DeleteFunc(data.Records, func(r EventRecord) bool {
		return !l.readsEventRecord(r, published) || !published && !member && !op.reviews(data.Workspace, r)
	})
	for i, r := range data.Records {
		if r.From != "" && l.past != nil && (!op.guard.Allows(acl.Read, r.From) || l.past.InClosedPage(op.guard, r.From)) {
			data.Records[i].From = ""
		}
	}
	if data.Message != "" && (len(data.Records) < all || !l.readsMessage(event)) {
		data.Message = ""
	}
	return event, len(data.Records) > 0
}

// readsMessage judges a message that may speak of more records than its event has.
func (l listener) readsMessage(event Event) bool {
	switch {
	case l.past == nil:
		return true
	case event.Type == hooks.ScheduleRefused:
		return l.op.readsAll // it was worded for its actor
	case event.Data.Commit.IsZero():
		return true
	}
	seq := l.past.SeqOf(event.Data.Commit)
	return seq != 0 && l.past.ReadsMessage(l.op.guard, seq)
}

// readsEventRecord asks at the record's place in the event and at its place today, as it may have moved.
func (l listener) readsEventRecord(r EventRecord, published bool) bool {
	op := l.op
	if l.past == nil {
		return true
	}
	allows := func(path Path) bool {
		return published && op.guard.ReadsPublished(path) || op.guard.Allows(acl.Read, path)
	}
	today := op.live.Find(content.Key{ID: r.ID})
	if today == "" && r.From != "" && op.live.Has(r.From) {
		today = r.From // an asset, which has no ID
	}
	if today != "" {
		return allows(r.Path) && allows(today)
	}
	return allows(r.Path) && (op.live.Has(r.Path) && r.ID == "" || l.past.ReadsGone(op.guard, content.Key{ID: r.ID, Lang: r.Lang}, r.Path))
}

// reviews reports whether a workspace shows a record to someone who is not its member.
func (op *operation) reviews(name Name, r EventRecord) bool {
	b, err := op.load(name)
	if b == nil || err != nil {
		return false
	}
	b.guest = true
	d := b.DraftAt(r.Path)
	return d != nil && b.shows(d)
}
