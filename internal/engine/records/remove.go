package records

import (
	"cmp"
	"context"
	"fmt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// RemoveRequest has the fields of workspace.Remove, which documents them.
type RemoveRequest struct {
	request.Scope
	Record    request.Selector
	Recursive bool
	IfMatch   repo.Hash
}

// Remove marks the record.
func Remove(ctx context.Context, s txn.Session, r RemoveRequest) (report.Edit, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		w, path, err := locate(tx, r.Scope, r.Record, false)
		if err != nil {
			return report.Edit{}, err
		}
		if d := w.State.From(path); !w.Work.Has(path) && (d == nil || d.Work.IsZero()) {
			tx.Note(string(path) + " is marked for deletion already")
			return report.Edit{Workspace: w.Name()}, w.UnsavedProblems(func(p content.Path) bool { return p.Within(path) }).Err()
		}
		if err := matchesAt(w, r.Scope, path, r.IfMatch); err != nil {
			return report.Edit{}, err
		}
		if page := w.Work.Entry(path); page != nil && page.Page && r.Recursive && path.Dir() != "" {
			path = path.Dir()
		}
		ed := save.Editor(w, tx.Guard.User)
		if w.Work.IsFolder(path) {
			ed.Gone = func(folder content.Path) bool { return folder.Within(path) }
			return removePage(w, ed, path, r.Recursive)
		}
		d, err := lookup.RecordAt(w, r.Scope, path)
		if err != nil {
			return report.Edit{}, err
		}
		if !changedDraft(w, d) {
			return markDeleted(w, ed, path, []*edit.Edit{{From: d}})
		}
		if w.Work.Entry(path).Page && d.Kind() == draft.Moved {
			return dropInstead(w, ed, d, draftsUnder(w, path.Dir()))
		}
		return dropInstead(w, ed, d, []*draft.Draft{d})
	})
}

// changedDraft reports whether d is an edit or a move of a live record, other than going along with its page.
func changedDraft(w *txn.Workspace, d *draft.Draft) bool {
	return d != nil && !d.Empty() && (d.Kind() == draft.Modified || d.Kind() == draft.Moved && !w.Follows(d))
}

func removePage(w *txn.Workspace, ed *edit.Editor, folder content.Path, recursive bool) (report.Edit, error) {
	if folder == "" {
		return report.Edit{}, problem.New(problem.Usage, "the root cannot be removed").Try("name a page or a record under it")
	}
	var edits []*edit.Edit
	base := w.BaseFolder(folder.Dir()).Join(folder.Name())
	for path := range w.Work.Files(folder) {
		if path.Dir() != folder && !recursive {
			return report.Edit{}, problem.New(problem.Usage, "the page has subpages").At(folder).
				Try("to remove them too, run: stet rm -r %s", problem.Shell(folder))
		}
		// A record that was only moved here goes back, rather than being deleted from where it is live.
		d := w.DraftAt(path)
		edits = append(edits, &edit.Edit{From: d, Drop: d.Kind() == draft.Moved && !d.Base.Path.Within(base)})
	}
	if page := w.PageDraft(folder); changedDraft(w, page) && page.Kind() == draft.Moved {
		return dropInstead(w, ed, page, draftsUnder(w, folder))
	} else if changedDraft(w, page) {
		return dropInstead(w, ed, page, []*draft.Draft{page})
	}
	return markDeleted(w, ed, folder, edits)
}

// markDeleted saves the deletes. What was never live leaves no change to show, so a note tells of it.
func markDeleted(w *txn.Workspace, ed *edit.Editor, named content.Path, edits []*edit.Edit) (report.Edit, error) {
	result, err := applyWith(w, ed, edits)
	if err == nil && len(result.Changes) == 0 {
		w.Tx.Note(fmt.Sprintf("removed %s, which live does not have", named))
	}
	return result, err
}

func draftsUnder(w *txn.Workspace, folder content.Path) []*draft.Draft {
	var drafts []*draft.Draft
	for path := range w.Work.Files(folder) {
		if d := w.State.At(path); d != nil {
			drafts = append(drafts, d)
		}
	}
	return drafts
}

func dropInstead(w *txn.Workspace, ed *edit.Editor, named *draft.Draft, drafts []*draft.Draft) (report.Edit, error) {
	path := cmp.Or(w.Dropped(drafts)[named].Path, named.Base.Path)
	result, err := applyWith(w, ed, save.Drops(drafts))
	if err == nil {
		w.Tx.Note(fmt.Sprintf("dropped the draft of %s; a second rm marks the record for deletion", path))
	}
	return result, err
}
