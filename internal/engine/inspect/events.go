package inspect

import (
	"context"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/outbound/journal"
)

// EventsRequest has the fields of workspace.Events, which documents them.
type EventsRequest struct {
	After *journal.ID
	Wait  time.Duration
}

// EventsResult has the fields of workspace.EventsResult, which documents them.
type EventsResult struct {
	txn.Report
	Events []journal.Event
	Next   journal.ID
}

// Events waits for events after an ID, and returns those that the user may see.
// Without an ID it only says where the journal ends.
func Events(ctx context.Context, s txn.Session, r EventsRequest) (EventsResult, error) {
	var (
		events []journal.Event
		next   = s.Site.Outbox.Last()
	)
	if r.After != nil {
		select {
		case <-s.Site.Outbox.Grown(*r.After):
		case <-time.After(r.Wait):
		case <-ctx.Done():
			return EventsResult{}, problem.From(ctx.Err())
		}
		var err error
		if events, next, err = s.Site.Outbox.Read(*r.After); err != nil {
			return EventsResult{}, problem.From(err)
		}
	}
	// Live is looked at after the journal, so no event is judged by older rights than its own.
	return txn.Read(ctx, s, func(tx *txn.Tx) (EventsResult, error) {
		if err := tx.NeedUser(); err != nil {
			return EventsResult{}, err
		}
		shown, err := visibleEvents(tx, events)
		return EventsResult{Events: shown, Next: next}, err
	})
}
