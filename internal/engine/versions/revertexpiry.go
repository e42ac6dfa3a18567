package versions

import (
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/expiry"
)

// An expiryUndo takes back the expiries that a publish gave.
type expiryUndo struct {
	table  expiry.Table
	change expiry.Change
	// These are told only if the revert succeeds.
	events   []hooks.Event
	notes    []string
	warnings problem.List
}

// planExpiries puts each expiry back as it was before the publish, if the user may withdraw it.
func (rv *reverter) planExpiries() (expiryUndo, error) {
	tx := rv.live.Tx
	table, err := txn.Expiries(tx)
	undo := expiryUndo{table: table}
	for _, thread := range rv.publish.Threads {
		made, now := rv.past.AsOf(thread, rv.publish.Seq), rv.past.Now(thread)
		if made.Until.IsZero() || made.Kind == draft.New || now.Deleted() {
			continue // deleting a record ends its expiry
		}
		e, expires := table.Of(tx.Live.Key(now.Path))
		if !expires {
			continue
		}
		inForce := e.At.Equal(made.Until)
		if len(report.NeedToWithdraw(tx, e, now.Path)) > 0 {
			if inForce {
				undo.warnings.Add(problem.New(problem.Denied, "it still expires at %s, as you may not withdraw that", when.Format(e.At.Local())).At(now.Path).
					Try("ask someone who may delete and publish it to run: %s", problem.Stet("withdraw", now.Path).ByOthers()))
			}
			continue
		}
		change := txn.UndoExpiry(tx, e, made.Until, now.Path)
		undo.change = undo.change.Then(change)
		if !inForce {
			continue
		}
		event := txn.ExpiryEvent(hooks.ExpiryWithdrawn, e, now.Path)
		note := "withdrew the expiry of " + string(now.Path) + ", which stays live"
		for _, earlier := range change.Set {
			event = txn.ExpiryEvent(hooks.ExpirySet, earlier, now.Path)
			note = string(now.Path) + " expires at " + when.Format(earlier.At.Local()) + " again, as it did before"
		}
		event.Actor = tx.Guard.User
		undo.events = append(undo.events, event)
		undo.notes = append(undo.notes, note)
	}
	return undo, err
}

// finish follows a revert that succeeded. One that changed no file had no publish to store the change with.
func (u expiryUndo) finish(tx *txn.Tx, published bool) error {
	if !published && !u.change.Empty() {
		if err := txn.StoreExpiries(tx, u.table.With(u.change), "Revert an expiry"); err != nil {
			return err
		}
	}
	tx.Events = append(tx.Events, u.events...)
	tx.Note(u.notes...)
	tx.Warn(u.warnings...)
	return nil
}
