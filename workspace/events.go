package workspace

import (
	"context"
	"slices"
	"time"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/journal"
	"github.com/stet-content/stet/internal/problem"
)

type (
	// An Event is one thing that an operation did, to all the records that it did it to.
	Event = journal.Event
	// EventData says who did it, where, and to what.
	EventData = journal.Data
	// An EventRecord is one record's part in an event.
	EventRecord = journal.Record
	// An EventID is a place in the site's journal of events.
	EventID = journal.ID
)

// Events reads what has happened, as far as the user may read it today. Where
// events are no longer kept, one of type "missed" stands for them.
type Events struct {
	// After is where to start. Without it there are no events, and Next is the present.
	After *EventID `json:"after,omitempty"`
	// Wait is how long to wait if nothing has happened since.
	Wait time.Duration `json:"wait_ns,omitempty"`
}

// An EventsResult is the oldest of the events that were asked for, and may be empty.
type EventsResult struct {
	Report
	Events []Event `json:"events"`
	// Next is the After of the next request.
	Next EventID `json:"next"`
}

// Run reads the events.
func (r Events) Run(ctx context.Context, s Session) (EventsResult, error) {
	var (
		events []Event
		next   = s.site.outbox.Last()
	)
	if r.After != nil {
		select {
		case <-s.site.outbox.Grown(*r.After):
		case <-time.After(r.Wait):
		case <-ctx.Done():
			return EventsResult{}, problem.From(ctx.Err())
		}
		var err error
		if events, next, err = s.site.outbox.Read(*r.After); err != nil {
			return EventsResult{}, problem.From(err)
		}
	}
	// Live is looked at after the journal, so no event is judged by older rights than its own.
	return read(ctx, s, func(op *operation) (EventsResult, error) {
		if err := op.needUser(); err != nil {
			return EventsResult{}, err
		}
		result := EventsResult{Next: next}
		for _, event := range events {
			if shown, ok := op.visible(event); ok {
				result.Events = append(result.Events, shown)
			}
		}
		return result, nil
	})
}

// visible returns what the user may know of an event, if anything.
func (op *operation) visible(event Event) (Event, bool) {
	data := &event.Data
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
		return !op.readsEventRecord(r, published) || !published && !member && !op.reviews(data.Workspace, r)
	})
	for i, r := range data.Records {
		if r.From != "" && !op.readsAll && !op.guard.Allows(acl.Read, r.From) {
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
func (op *operation) readsEventRecord(r EventRecord, published bool) bool {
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
	return allows(r.Path) && (today == "" || allows(today))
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
