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
		Sides: w.Sides, Guard: w.Tx.Guard.As(user), Batch: w.Tx.Batch, Now: w.Tx.Stamp(),
		Name: w.Tx.NameOf, AdminOnly: w.Tx.Site.Schemas.Rules(w.Live.Tree),
	}
}

// Edits makes all of the edits as the requesting user, or none.
func Edits(w *txn.Workspace, edits ...*edit.Edit) (report.Edit, error) {
	return EditsWith(w, Editor(w, w.Tx.Guard.User), edits)
}

func EditsWith(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit) (report.Edit, error) {
	edits, next, err := Judge(w, ed, edits, false)
	if err = cmp.Or(err, edit.Problems(edits).Err()); err != nil {
		return report.Edit{}, err
	}
	if err := Commit(w, ed, edits, next); err != nil {
		return report.Edit{}, err
	}
	return Edited(w, edits)
}

// saveSome makes the edits that are allowed, and returns all with their problems.
func saveSome(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit) ([]*edit.Edit, error) {
	edits, next, err := Judge(w, ed, edits, false)
	if err != nil {
		return nil, err
	}
	keepInFolder(next.State, edit.Accepted(edits))
	return edits, Commit(w, ed, edit.Accepted(edits), next)
}

// Judge takes edits through their before-events and the access check. It
// returns them with their problems, and the workspace as those without any leave it.
func Judge(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit, publishing bool) ([]*edit.Edit, *merge.Sides, error) {
	edits, err := ed.Prepare(slices.DeleteFunc(edits, func(e *edit.Edit) bool { return e.Idle() }))
	if err != nil {
		return nil, nil, err
	}
	if edit.Problems(edits).Kind() != problem.Usage {
		announce(w, ed, edit.Accepted(edits), publishing)
	}
	next, err := ed.Check(edits)
	return edits, next, err
}

// Commit stores the edits, and queues their after-events.
func Commit(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit, next *merge.Sides) error {
	if len(edits) == 0 {
		return nil
	}
	message := DescribeEdits(edits)
	w.Change(next, ed.Guard.User, message)
	if err := w.Store(ed.Guard.User, message); err != nil {
		return err
	}
	Tell(w, ed, edits, repo.Hash{})
	return nil
}

// DescribeEdits returns the subject of the commits that store them.
func DescribeEdits(edits []*edit.Edit) string {
	verb := edits[0].Verb()
	if slices.ContainsFunc(edits, func(e *edit.Edit) bool { return e.Verb() != verb }) {
		verb = "Save"
	}
	if len(edits) == 1 {
		return verb + " " + string(edits[0].Path())
	}
	return fmt.Sprintf("%s %d records", verb, len(edits))
}

// previewLimit is the number of drafts up to which an edit is followed by a
// trial merge, to warn at once of what would block its publish.
const previewLimit = 200

// Edited describes stored edits.
func Edited(w *txn.Workspace, edits []*edit.Edit) (report.Edit, error) {
	result := report.Edit{Workspace: w.Name()}
	touched, deletes, changes := map[content.Path]bool{}, false, false
	for _, e := range edits {
		if e.Draft != nil {
			result.Changes = append(result.Changes, report.ChangeOf(w, e.Draft))
			report.WarnOfSchedule(w, e.Draft)
		}
		if e.From != nil && e.From.Version != "" && (e.Drop || e.Deletes()) {
			result.Undo = fmt.Sprintf("stet restore -w %s --from %s", w.Name(), w.State.Commit.String()[:12])
		}
		touched[e.Path()], deletes, changes = true, deletes || e.Deletes(), changes || e.Changes()
	}
	if len(edits) > 0 && !edits[0].Step.At.IsZero() {
		dryRunSchedule(w, edits[0].Step.Group)
	}
	if !changes || len(w.State.Drafts) > previewLimit {
		return result, nil
	}
	plan, err := w.Plan()
	if err != nil {
		return result, err
	}
	refusals, _ := w.Tx.Site.Hooks.PreMerge(w.Tx.Ctx, w.Tx.HookInput(plan))
	for _, p := range refusals {
		if p.Kind == problem.Invalid && (touched[p.Path] || deletes && w.State.At(p.Path) == nil) {
			w.Tx.Warn(p)
		}
	}
	result.Kept = slices.DeleteFunc(report.KeptIn(w, plan), func(k report.Kept) bool { return !touched[k.Path] })
	result.Conflicts = slices.DeleteFunc(report.ConflictsIn(w, plan), func(c report.Conflict) bool { return !touched[c.Path] })
	return result, nil
}
