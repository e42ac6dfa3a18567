package inspect

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/outbound/journal"
)

// A listener is a user who is told of events.
type listener struct {
	op   *txn.Tx
	past *history.Past // nil for an admin, from whom nothing is hidden
}

// visibleEvents returns as much of the events as the user may read today.
func visibleEvents(tx *txn.Tx, events []journal.Event) (shown []journal.Event, err error) {
	l := listener{op: tx}
	if len(events) > 0 && !tx.Guard.IsAdmin() {
		if l.past, err = tx.Site.History.At(tx.Ctx, tx.Site.Repo, tx.Live); err != nil {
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
func (l listener) visible(event journal.Event) (journal.Event, bool) {
	tx, data := l.op, &event.Data
	if event.Type == journal.Missed {
		return event, true
	}
	if preview := tx.Session.Preview; preview != "" && data.Workspace != preview {
		return journal.Event{}, false
	}
	member := tx.Guard.NeedMembership(data.Workspace) == nil
	if len(data.Records) == 0 {
		return event, member
	}
	published, all := !data.Commit.IsZero(), len(data.Records)
	data.Records = slices.DeleteFunc(data.Records, func(r journal.Record) bool {
		return !l.readsEventRecord(r, published) || !published && !member && !reviews(tx, data.Workspace, r)
	})
	for i, r := range data.Records {
		if r.From != "" && l.past != nil && (!tx.Guard.Allows(acl.Read, r.From) || l.past.InClosedPage(tx.Guard, r.From)) {
			data.Records[i].From = ""
		}
	}
	if data.Message != "" && (len(data.Records) < all || !l.readsMessage(event)) {
		data.Message = ""
	}
	return event, len(data.Records) > 0
}

// readsMessage judges a message that may speak of more records than its event has.
func (l listener) readsMessage(event journal.Event) bool {
	switch {
	case l.past == nil:
		return true
	case event.Type == hooks.ScheduleRefused:
		return l.op.ReadsAll // it was worded for its actor
	case event.Data.Commit.IsZero():
		return true
	}
	seq := l.past.SeqOf(event.Data.Commit)
	return seq != 0 && l.past.ReadsMessage(l.op.Guard, seq)
}

// readsEventRecord asks at the record's place in the event and at its place today, as it may have moved.
func (l listener) readsEventRecord(r journal.Record, published bool) bool {
	tx := l.op
	if l.past == nil {
		return true
	}
	allows := func(path content.Path) bool {
		return published && tx.Guard.ReadsPublished(path) || tx.Guard.Allows(acl.Read, path)
	}
	today := tx.Live.Find(content.Key{ID: r.ID})
	if today == "" && r.From != "" && tx.Live.Has(r.From) {
		today = r.From // an asset, which has no ID
	}
	if today != "" {
		return allows(r.Path) && allows(today)
	}
	return allows(r.Path) && (tx.Live.Has(r.Path) && r.ID == "" || l.past.ReadsGone(tx.Guard, content.Key{ID: r.ID, Lang: r.Lang}, r.Path))
}

// reviews reports whether a workspace shows a record to someone who is not its member.
func reviews(tx *txn.Tx, name content.Workspace, r journal.Record) bool {
	w, err := tx.Load(name)
	if w == nil || err != nil {
		return false
	}
	w.Guest = true
	d := w.DraftAt(r.Path)
	return d != nil && w.Shows(d)
}
