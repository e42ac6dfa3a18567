// Package webhook posts the journal's events to the operator's addresses, in
// order and at least once, signed as Standard Webhooks specifies.
package webhook

import (
	"context"
	"log/slog"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/rules/settings"
)

const (
	maxPause      = 5 * time.Minute // between attempts
	maxRetryAfter = time.Hour       // the longest pause that a receiver can ask for
)

// A Sender serves one webhook.
type Sender struct {
	receiver *receiver
	wanted   []string // the types of event to deliver, or none for all
	format   settings.Format
	journal  *journal.Journal
	cursor   cursor
	log      *slog.Logger
	tracker  backoff.Tracker
}

// Open returns a sender for each webhook, and keeps their cursors in dir. A
// webhook that is new gets the events from now on, whenever its sender runs.
func Open(dir string, webhooks []settings.Webhook, j *journal.Journal, log *slog.Logger) ([]*Sender, error) {
	cursors, err := openCursors(dir, webhooks, j.Last())
	if err != nil {
		return nil, err
	}
	var senders []*Sender
	for i, webhook := range webhooks {
		r, err := newReceiver(webhook)
		if err != nil {
			return nil, err
		}
		senders = append(senders, &Sender{
			receiver: r,
			wanted:   webhook.Events,
			format:   webhook.Format,
			journal:  j,
			cursor:   cursors[i],
			log:      log.With("webhook", r.displayURL),
		})
	}
	return senders, nil
}

// Health reports how far behind the receiver is.
func (s *Sender) Health() backoff.Health { return s.tracker.Health(s.receiver.displayURL) }

// Run delivers events until ctx ends.
func (s *Sender) Run(ctx context.Context) {
	s.tracker.Start()
	defer s.receiver.client.CloseIdleConnections()
	at := s.cursor.read()
	for {
		select {
		case <-ctx.Done():
			return
		case <-s.journal.Grown(at):
		}
		var deliveries []delivery
		next := at
		read := func() (err error) {
			deliveries, next, err = s.read(at)
			return err
		}
		if !s.retry(ctx, read) {
			return
		}
		for _, d := range deliveries {
			s.tracker.Behind(d.last.Time)
			if !s.retry(ctx, func() error { return s.receiver.post(ctx, messageID(d.last), d.payload) }) {
				return
			}
			s.saveCursor(d.last.ID)
		}
		s.saveCursor(next) // past the events that were not wanted, too
		at = next
	}
}

// A delivery is one POST, which tells of the events up to last.
type delivery struct {
	payload any
	last    journal.Event
}

// read returns the deliveries for the wanted events after an ID: one for each event or, in chat, for each action.
func (s *Sender) read(after journal.ID) ([]delivery, journal.ID, error) {
	actions, next, err := s.journal.Actions(after)
	var deliveries []delivery
	for _, action := range actions {
		events := slices.DeleteFunc(action.Events, func(e journal.Event) bool {
			return len(s.wanted) > 0 && e.Type != journal.Missed && !slices.Contains(s.wanted, string(e.Type))
		})
		if s.format == settings.Slack && len(events) > 0 {
			deliveries = append(deliveries, delivery{newSlackMessage(events, s.journal.Address()), events[len(events)-1]})
			continue
		}
		for _, event := range events {
			deliveries = append(deliveries, delivery{event, event})
		}
	}
	return deliveries, next, err
}

// retry repeats an attempt until it succeeds, and reports false if ctx ends first.
func (s *Sender) retry(ctx context.Context, attempt func() error) bool {
	for {
		err := attempt()
		if err == nil {
			s.tracker.Done()
			return true
		}
		if ctx.Err() != nil {
			return false
		}
		failures := s.tracker.Failed(err)
		requested := min(retryAfter(err), maxRetryAfter)
		pause := max(backoff.Pause(failures, maxPause), requested)
		s.log.Warn("cannot deliver an event", "error", err, "retry", pause.Round(time.Millisecond))
		if !backoff.Wait(ctx, pause) {
			return false
		}
	}
}

func (s *Sender) saveCursor(to journal.ID) {
	if err := s.cursor.write(to); err != nil {
		s.log.Warn("cannot note a delivery, so it may be made again", "error", err)
	}
}
