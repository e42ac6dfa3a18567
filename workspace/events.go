package workspace

import (
	"context"
	"time"

	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/outbound/journal"
)

type (
	// An Event is one thing that an operation did, to all the records that it did it to.
	Event = journal.Event
	// EventData says who did it, where, and to what.
	EventData = journal.Data
	// An EventRecord is one record's part in an event.
	EventRecord = journal.Record
	// An EventReview says where a draft stands in its review, and whom that concerns.
	EventReview = journal.ReviewState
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
	result, err := inspect.Events(ctx, s.engine, inspect.EventsRequest(r))
	return EventsResult(result), err
}
