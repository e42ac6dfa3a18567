package versions

import (
	"cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/txn"
)

// NeedToEditHistory lists what the user lacks to add to the history of the record at place.
func NeedToEditHistory(w *txn.Workspace, place, shown content.Path) problem.List {
	g := w.Tx.Guard
	if !g.IsAdmin() && w.Tx.Site.Schemas.AdminOnly(w.Live.Tree)(place) {
		return g.NeedAdmin(shown, "change the policy or a schema")
	}
	return g.Need(acl.Edit, place, shown)
}

// Act records that the user acts, now, on the version that was made at a path.
func (h *HistoryView) Act(on content.Version, at content.Path) history.Act {
	return history.Act{Version: on, Path: at, User: h.Tx.Guard.User, Time: h.Tx.Stamp()}
}

// UpdateNotes changes one record's notes, and commits them with a message.
func (h *HistoryView) UpdateNotes(key content.Key, message string, change func(*history.Notes)) error {
	notes, err := h.notes.Read(key)
	if err != nil {
		return err
	}
	change(&notes)
	if err := h.notes.Write(notes); err != nil {
		return err
	}
	return h.storeNotes(message)
}

// storeNotes commits the notes that were written, unless any reading of history has failed.
func (h *HistoryView) storeNotes(message string) error {
	update, err := h.notes.Stage(h.Tx.Signature(h.Tx.Guard.User), message)
	if err = cmp.Or(err, h.past.Err()); err != nil {
		return err
	}
	_, err = h.Tx.Apply(update)
	return err
}
