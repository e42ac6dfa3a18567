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

// An eventFilter takes out of events what one user may not read.
type eventFilter struct {
	tx   *txn.Tx
	past *history.Past // nil for an admin, from whom nothing is hidden
}

// visibleEvents returns as much of the events as the user may read today.
func visibleEvents(tx *txn.Tx, events []journal.Event) (shown []journal.Event, err error) {
	f := eventFilter{tx: tx}
	if len(events) > 0 && !tx.Guard.IsAdmin() {
		if f.past, err = tx.Site.History.At(tx.Ctx, tx.Site.Repo, tx.Live); err != nil {
			return nil, err
		}
	}
	for _, event := range events {
		if part, ok := f.visible(event); ok {
			shown = append(shown, part)
		}
	}
	if f.past != nil && f.past.Err() != nil {
		return nil, f.past.Err()
	}
	return shown, nil
}

// visible returns what the user may know of an event, if anything.
func (f eventFilter) visible(event journal.Event) (journal.Event, bool) {
	tx := f.tx
	data := &event.Data
	if event.Type == journal.Missed {
		return event, true
	}
	if preview := tx.Session.Preview; preview != "" && data.Workspace != preview {
		return journal.Event{}, false
	}
	if tx.Session.Preview != "" && event.Type == hooks.Commented {
		return journal.Event{}, false
	}
	isMember := tx.Guard.NeedMembership(data.Workspace) == nil
	if len(data.Records) == 0 {
		return event, isMember
	}
	published := !data.Commit.IsZero()
	total := len(data.Records)
	data.Records = slices.DeleteFunc(data.Records, func(r journal.Record) bool {
		if !f.readsRecord(r, published) {
			return true
		}
		// A draft is for its workspace's members and its reviewers.
		return !published && !isMember && !shownToReviewer(tx, data.Workspace, r)
	})
	for i, r := range data.Records {
		if r.From != "" && !f.readsFormerPath(r.From) {
			data.Records[i].From = ""
		}
		if tx.Session.Preview != "" {
			data.Records[i].Review = nil
		}
	}
	if data.Message != "" {
		// The message may name a record that was taken out.
		if len(data.Records) < total || !f.readsMessage(event) {
			data.Message = ""
		}
	}
	return event, len(data.Records) > 0
}

// readsFormerPath reports whether the user may know where a record was moved from.
func (f eventFilter) readsFormerPath(path content.Path) bool {
	if f.past == nil {
		return true
	}
	return f.tx.Guard.Allows(acl.Read, path) && !f.past.InClosedPage(f.tx.Guard, path)
}

// readsMessage reports whether the user may read an event's message, which may speak of more records than the event has.
func (f eventFilter) readsMessage(event journal.Event) bool {
	switch {
	case f.tx.Session.Preview != "":
		return false // it may be a review comment
	case f.past == nil:
		return true
	case event.Type == hooks.ScheduleRefused || event.Type == hooks.ExpiryRefused:
		return f.tx.ReadsAll // it was worded for its actor
	case event.Data.Commit.IsZero():
		return f.tx.ReadsAll || !event.Data.MessageForMore
	}
	seq := f.past.SeqOf(event.Data.Commit)
	return seq != 0 && f.past.ReadsMessage(f.tx.Guard, seq)
}

// readsRecord asks at the record's place in the event and at its place today, as it may have moved.
func (f eventFilter) readsRecord(r journal.Record, published bool) bool {
	tx := f.tx
	if f.past == nil {
		return true
	}
	allows := func(path content.Path) bool {
		if published && tx.Guard.ReadsPublished(path) {
			return true
		}
		return tx.Guard.Allows(acl.Read, path)
	}
	today := tx.Live.Find(content.Key{ID: r.ID})
	if today == "" && r.From != "" && tx.Live.Has(r.From) {
		today = r.From // an asset, which has no ID
	}
	switch {
	case !allows(r.Path):
		return false
	case today != "":
		return allows(today)
	case r.ID == "" && tx.Live.Has(r.Path):
		return true // an asset that is still in its place
	}
	return f.past.ReadsGone(tx.Guard, content.Key{ID: r.ID, Lang: r.Lang}, r.Path)
}

// shownToReviewer reports whether a workspace shows a record to someone who is not its isMember.
func shownToReviewer(tx *txn.Tx, name content.Workspace, r journal.Record) bool {
	w, err := tx.Load(name)
	if w == nil || err != nil {
		return false
	}
	w.Guest = true
	d := w.DraftAt(r.Path)
	return d != nil && w.Shows(d)
}
