package txn

import (
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/expiry"
	"github.com/stet-content/stet/internal/store/index"
)

// Expiries returns the expiries of the transaction's live.
func Expiries(tx *Tx) (expiry.Table, error) {
	return tx.Site.Expiries.Load(tx.Site.Repo, tx.Live.Commit)
}

// StoreExpiries stores a table that was made from the one that Expiries returned.
func StoreExpiries(tx *Tx, table expiry.Table, message string) error {
	// A Stet that knew of no expiries would leave the records live.
	if err := NeedFormat(tx, site.Format2); err != nil {
		return err
	}
	update, err := expiry.Add(tx.Batch, table, tx.Signature(tx.Guard.User), message)
	if err == nil {
		_, err = tx.Apply(update)
	}
	return err
}

// ExpiringPath returns where live has an expiry's record, or "" if it has gone.
func ExpiringPath(live *index.View, e expiry.Expiry) content.Path {
	if path := live.Find(e.Key()); path != "" || e.Lang != "" {
		return path
	}
	return live.FindFormer(e.ID) // an upstream may have changed the policy
}

// UndoExpiry returns the change that takes back the time at, which a publish gave to the record
// at path, whose expiry is now e. An earlier time that has passed does not come back, as the
// record would go offline without notice.
func UndoExpiry(tx *Tx, e expiry.Expiry, at time.Time, path content.Path) expiry.Change {
	change := expiry.Change{End: []expiry.Expiry{e}}
	left, stands := e.Without(at)
	switch {
	case !stands:
	case left.At.After(tx.Now) || left.At.Equal(e.At):
		change.Set = []expiry.Expiry{left}
	default:
		tx.Warn(problem.New(problem.Conflict, "its earlier expiry at %s has passed, and does not come back", when.Format(left.At.Local())).At(path).
			Try("to take it off live, run: %s", problem.Stet("unpublish", "-w", left.Workspace, path)))
	}
	return change
}

// QueueExpiryRefused queues the event of a refusal, and notes for the journal that it concerns the expiry's author too.
func QueueExpiryRefused(tx *Tx, e expiry.Expiry, path content.Path) {
	event := ExpiryEvent(hooks.ExpiryRefused, e, path)
	event.Message = e.Refusal
	if tx.reviews == nil {
		tx.reviews = journal.Reviews{}
	}
	tx.reviews[event] = &journal.ReviewState{Authors: []content.User{e.Author}}
	tx.Events = append(tx.Events, event)
}

// ExpiryEvent returns an event about the expiry of the live record at path.
func ExpiryEvent(name hooks.Name, e expiry.Expiry, path content.Path) hooks.Event {
	return hooks.Event{
		Name:       name,
		Workspace:  e.Workspace,
		Actor:      e.Publisher,
		Action:     status.Unpublish,
		ID:         e.ID,
		Lang:       e.Lang,
		Path:       path,
		Until:      e.At,
		Transition: hooks.Transition{From: status.Published, To: status.Published},
	}
}
