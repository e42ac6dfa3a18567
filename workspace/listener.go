package workspace

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/history"
	"github.com/stet-content/stet/internal/journal"
)

// A listener is a user who is told of events.
type listener struct {
	op   *operation
	past *history.Past // nil if nothing can be hidden from the user
}

// visibleEvents returns as much of the events as the user may read today.
func (op *operation) visibleEvents(events []Event) (shown []Event, err error) {
	l := listener{op: op}
	if len(events) > 0 && !op.readsAll {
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
	published := !data.Commit.IsZero()
	data.Records = slices.DeleteFunc(data.Records, func(r EventRecord) bool {
		return !l.readsEventRecord(r, published) || !published && !member && !op.reviews(data.Workspace, r)
	})
	for i, r := range data.Records {
		if r.From != "" && !op.readsAll && (!op.guard.Allows(acl.Read, r.From) || l.inClosedPage(r.From)) {
			data.Records[i].From = ""
		}
	}
	// A refusal was worded for its actor, and may name other records.
	if event.Type == hooks.ScheduleRefused && !op.readsAll {
		data.Message = ""
	}
	return event, len(data.Records) > 0
}

// readsEventRecord asks at the record's place in the event and at its place today, as it may have moved.
func (l listener) readsEventRecord(r EventRecord, published bool) bool {
	op := l.op
	if op.readsAll {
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
	return allows(r.Path) && (op.live.Has(r.Path) && r.ID == "" || l.readsWhereItWas(r))
}

// readsWhereItWas judges a record that live does not have, as its history is judged.
func (l listener) readsWhereItWas(r EventRecord) bool {
	thread := l.past.LastDeleted(content.Key{ID: r.ID, Lang: r.Lang})
	if thread == 0 || r.ID == "" {
		thread = l.past.LastAt(r.Path)
	}
	if last := l.past.Now(thread); last.Thread != 0 && (last.ID == r.ID || last.ID == "") {
		return l.past.Allows(l.op.guard, acl.Read, last)
	}
	return !l.inClosedPage(r.Path)
}

// inClosedPage reports whether path was under a page, since deleted, that the user may not read.
func (l listener) inClosedPage(path Path) bool {
	for folder := path.Dir(); !l.op.live.IsFolder(folder); folder = folder.Dir() {
		for _, ext := range []string{".yaml", ".yml", ".md"} {
			if page := l.past.Now(l.past.LastAt(folder.Join("index" + ext))); page.Deleted() {
				return !l.past.Allows(l.op.guard, acl.Read, page)
			}
		}
	}
	return false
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
