// Package mail tells reviewers and authors of the journal's events: one mail for
// each person and action, in order for each person, and at least once.
package mail

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/mail"
	"net/url"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/stet-content/stet/internal/base/backoff"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/outbound/notice"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/repo"
)

const (
	maxPause = 5 * time.Minute // between attempts
	// maxAge ends the attempts at a mail that the server keeps putting off, as mail servers themselves do.
	maxAge = 5 * 24 * time.Hour
)

// A Reader is a user as the site knows them today.
type Reader struct {
	// Email is "" if they have none, or are no longer a user.
	Email string
	// Events is as much of an action as they may read.
	Events []journal.Event
	// Users has the names of the site's users.
	Users map[content.User]string
}

// A Site answers what mail needs to know of users and content.
type Site interface {
	// Reader returns a user, and what they may read of some events.
	Reader(ctx context.Context, user content.User, events []journal.Event) (Reader, error)
	// Titles returns the titles of the listed records, where they have one that the user may read.
	Titles(ctx context.Context, user content.User, sections []notice.Section) (map[content.Path]string, error)
}

// A Sender serves one site's mail.
type Sender struct {
	server  settings.Mail
	file    string
	journal *journal.Journal
	objects repo.Reader
	log     *slog.Logger
	tracker backoff.Tracker
	// givenUp says why the last mail was given up, until another is sent.
	givenUp atomic.Pointer[string]
	queue   queue // only Run uses it
}

// Open returns the sender that keeps its queue in file, or nil if there is no server. Mail
// that is newly set up tells of the events from now on, whenever its sender runs.
func Open(file string, server *settings.Mail, j *journal.Journal, objects repo.Reader, log *slog.Logger) (*Sender, error) {
	if server == nil {
		_ = os.Remove(file) // the next process tries again
		return nil, nil
	}
	if err := createQueue(file, j.Last()); err != nil {
		return nil, err
	}
	return &Sender{server: *server, file: file, journal: j, objects: objects, log: log.With("mail", server.URL())}, nil
}

// Health reports how far behind mail is.
func (s *Sender) Health() backoff.Health {
	health := s.tracker.Health(s.server.URL())
	if reason := s.givenUp.Load(); reason != nil && health.Error == "" {
		health.Error = *reason
	}
	return health
}

// Run sends mail until ctx ends.
func (s *Sender) Run(ctx context.Context, site Site) {
	s.tracker.Start()
	var err error
	if s.queue, err = readQueue(s.file); err != nil {
		// Starting over would mail everyone all that the journal still has.
		s.log.Error("cannot read which mails are waiting, so they are dropped", "file", s.file, "error", err)
		s.queue = queue{Through: s.journal.Last()}
	}
	defer s.save()

	failures := 0
	for ctx.Err() == nil {
		// Sending comes first, so that the queue does not grow while the server is away.
		err := s.sendDue(ctx, site)
		if err == nil {
			err = s.awaitWork(ctx)
		}
		if err == nil || ctx.Err() != nil {
			failures = 0
			continue
		}
		failures++
		s.tracker.Failed(err)
		pause := backoff.Pause(failures, maxPause)
		s.log.Warn("cannot send mail", "error", err, "retry", pause.Round(time.Millisecond))
		backoff.Wait(ctx, pause)
	}
}

// awaitWork returns when the journal has grown, and its mails are queued, or when a mail that was put off is due.
func (s *Sender) awaitWork(ctx context.Context) error {
	var due <-chan time.Time
	if next := s.nextAttempt(); !next.IsZero() {
		due = time.After(time.Until(next))
	}
	select {
	case <-s.journal.Grown(s.queue.Through):
		return s.enqueue()
	case <-due:
	case <-ctx.Done():
	}
	return nil
}

// nextAttempt returns when the first of the mails that were put off is due, or zero if there are none.
func (s *Sender) nextAttempt() time.Time {
	var next time.Time
	for _, w := range s.queue.Waiting {
		if w.notUntil.IsZero() {
			continue
		}
		if next.IsZero() || w.notUntil.Before(next) {
			next = w.notUntil
		}
	}
	return next
}

// enqueue reads on in the journal. The queue need not be saved yet, as reading again would give the same.
func (s *Sender) enqueue() error {
	actions, next, err := s.journal.Actions(s.queue.Through)
	if err != nil {
		return err
	}
	var added []*waiting
	for _, action := range actions {
		if err := addPublishedAuthors(s.objects, action.Events); err != nil {
			return err
		}
		first := action.Events[0]
		for _, user := range recipients(action.Events) {
			added = append(added, &waiting{User: user, After: action.After, First: first.ID, Time: first.Time})
		}
	}
	s.queue.Waiting = append(s.queue.Waiting, added...)
	s.queue.Through = next
	return nil
}

// sendDue tries each waiting mail. One that the server puts off holds up only that
// person's later mails. An error is a fault that would stop the others too.
func (s *Sender) sendDue(ctx context.Context, site Site) error {
	heldUp := map[content.User]bool{}
	for _, w := range slices.Clone(s.queue.Waiting) {
		s.tracker.Behind(w.Time)
		if heldUp[w.User] || time.Now().Before(w.notUntil) {
			heldUp[w.User] = true
			continue
		}
		err := s.deliver(ctx, site, w)
		refused, isRefusal := errors.AsType[refusal](err)
		switch {
		case err == nil:
		case !isRefusal:
			return err
		case refused.isFinal() || time.Since(w.Time) > maxAge:
			s.giveUp(w, err)
		default:
			s.putOff(w, err)
			heldUp[w.User] = true
			continue
		}
		s.queue.Waiting = slices.DeleteFunc(s.queue.Waiting, func(other *waiting) bool { return other == w })
		s.save()
	}
	if len(s.queue.Waiting) == 0 {
		s.tracker.Done()
	}
	return nil
}

func (s *Sender) putOff(w *waiting, reason error) {
	w.failures++
	pause := backoff.Pause(w.failures, maxPause)
	w.notUntil = time.Now().Add(pause)
	s.tracker.Failed(fmt.Errorf("a mail to %s is put off: %w", w.User, reason))
	s.log.Warn("a mail is put off", "user", w.User, "error", reason, "retry", pause.Round(time.Millisecond))
}

func (s *Sender) giveUp(w *waiting, reason error) {
	s.givenUp.Store(new(fmt.Sprintf("a mail to %s was given up: %v", w.User, reason)))
	s.log.Warn("a mail was given up", "user", w.User, "error", reason)
}

func (s *Sender) save() {
	if err := s.queue.write(s.file); err != nil {
		s.log.Warn("cannot note which mails were sent, so they may be sent again", "error", err)
	}
}

// deliver writes a mail and sends it. It is no error if there is nothing, or nobody, to send.
func (s *Sender) deliver(ctx context.Context, site Site, w *waiting) error {
	events, err := s.eventsOf(w)
	if err != nil {
		return err
	}
	reader, err := site.Reader(ctx, w.User, events)
	if err != nil {
		return err
	}
	sections := notice.Sections(concerning(w.User, reader.Events))
	if len(sections) == 0 || reader.Email == "" {
		s.log.Debug("no mail, as the user has no address or may not read what it is about", "user", w.User)
		return nil
	}
	to, err := mail.ParseAddress(reader.Email)
	if err != nil {
		s.giveUp(w, fmt.Errorf("their email in %s is not an address", content.PolicyPath))
		return nil
	}
	names := notice.Names{Users: reader.Users}
	if names.Titles, err = site.Titles(ctx, w.User, sections); err != nil {
		return err
	}
	to.Name = names.User(w.User)

	address := s.journal.Address()
	err = send(ctx, s.server, hostOf(address), message{
		from:    s.server.From,
		to:      *to,
		subject: sections[0].Headline(names),
		body:    writeBody(sections, names, address),
		id:      fmt.Sprintln(w.First, w.User),
		date:    w.Time,
	})
	if err == nil {
		s.givenUp.Store(nil)
		s.log.Info("sent a mail", "user", w.User)
	}
	return err
}

// eventsOf reads a mail's action again. It returns none if the journal has dropped or erased it.
func (s *Sender) eventsOf(w *waiting) ([]journal.Event, error) {
	actions, _, err := s.journal.Actions(w.After)
	if err != nil {
		return nil, err
	}
	for _, action := range actions {
		if action.Events[0].ID == w.First {
			return action.Events, addPublishedAuthors(s.objects, action.Events)
		}
	}
	return nil, nil
}

// hostOf returns the name in the review page's address, to greet a mail server with. An IP address is no name.
func hostOf(address string) string {
	page, err := url.Parse(address)
	if err != nil || net.ParseIP(page.Hostname()) != nil {
		return "localhost"
	}
	return cmp.Or(page.Hostname(), "localhost")
}
