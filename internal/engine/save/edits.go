package save

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/repo"
)

// Editor returns the editor of the workspace for one user.
func Editor(w *txn.Workspace, user content.User) *edit.Editor {
	return &edit.Editor{
		Sides:     w.Sides,
		Guard:     w.Tx.Guard.As(user),
		Batch:     w.Tx.Batch,
		Now:       w.Tx.Stamp(),
		Name:      w.Tx.NameOf,
		AdminOnly: w.Tx.Site.Schemas.AdminOnly(w.Live.Tree),
	}
}

// Edits saves all of the edits as the requesting user, or none of them.
func Edits(w *txn.Workspace, edits ...*edit.Edit) (report.Edit, error) {
	return EditsWith(w, Editor(w, w.Tx.Guard.User), edits)
}

// EditsWith is Edits with an editor that the caller has set up.
func EditsWith(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit) (report.Edit, error) {
	edits, next, err := Check(w, ed, edits, false)
	if err != nil {
		return report.Edit{}, err
	}
	if refusals := edit.Problems(edits); len(refusals) > 0 {
		return report.Edit{}, refusals
	}
	before := w.Work
	if err := Commit(w, ed, edits, next); err != nil {
		return report.Edit{}, err
	}
	if slices.ContainsFunc(edits, func(e *edit.Edit) bool { return isIgnoreFile(e.Path()) }) {
		// The result is worked out first, as its undo names the state that the edits made.
		result, err := Result(w, edits)
		return result, cmp.Or(err, DropIgnored(w, ed.Guard.User, before))
	}
	return Result(w, edits)
}

// Check prepares edits, sends their before-events and checks them, but stores nothing.
// It returns every edit with its problems, and the workspace as the accepted ones leave it.
// publishing says that the caller will publish them at once.
func Check(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit, publishing bool) ([]*edit.Edit, *merge.Sides, error) {
	if w.Tx.Site.Tracks() {
		ed.CleanLineEnds(edits)
	}
	edits, err := ed.Prepare(slices.DeleteFunc(edits, (*edit.Edit).Idle))
	if err != nil {
		return nil, nil, err
	}
	push, err := txn.InFlight(w)
	if err != nil {
		return nil, nil, err
	}
	for _, e := range edits {
		if push.Carries(e.From) {
			e.Objections.Add(txn.RefuseInFlight(e.From))
		}
	}
	// Handlers come before the check, since they may change the right that is checked.
	// They do not hear of a request that is malformed.
	if edit.Problems(edits).Kind() != problem.Usage {
		sendBeforeEvents(w, ed, edit.Accepted(edits), publishing)
	}
	next, err := ed.Check(edits)
	if err != nil {
		return nil, nil, err
	}
	return edits, next, RefuseToLockInvalid(w, edits, next)
}

// Commit stores next, which is the workspace after the edits, and queues their after-events.
func Commit(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit, next *merge.Sides) error {
	if len(edits) == 0 {
		return nil
	}
	if err := needFormat(w.Tx, edits); err != nil {
		return err
	}
	message := CommitMessage(edits)
	w.Change(next, ed.Guard.User, message)
	if err := w.Store(ed.Guard.User, message); err != nil {
		return err
	}
	QueueEvents(w, ed, edits, repo.Hash{})
	return nil
}

// CommitMessage returns the message of the commit that stores one or more edits.
func CommitMessage(edits []*edit.Edit) string {
	verb := edits[0].Verb()
	if len(edits) == 1 {
		return verb + " " + string(edits[0].Path())
	}
	if slices.ContainsFunc(edits, func(e *edit.Edit) bool { return e.Verb() != verb }) {
		verb = "Save"
	}
	return fmt.Sprintf("%s %d records", verb, len(edits))
}
