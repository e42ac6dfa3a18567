package txn

import (
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/rules/status"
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
