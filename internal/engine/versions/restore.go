package versions

import (
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// RestoreRequest has the fields of workspace.Restore, which documents them.
type RestoreRequest struct {
	request.Scope
	Record request.Selector
	From   request.Revision
}

// Restore makes the drafts.
func Restore(ctx context.Context, s txn.Session, r RestoreRequest) (report.Edit, error) {
	if (r.Record == "") == (r.From == "") {
		return report.Edit{}, problem.List{problem.New(problem.Usage, "name a deleted record, or give --from").
			Try("to see the deleted records, run: stet trash\nfor discarded drafts, give the --from that stet discard printed")}
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		if r.Record != "" {
			return r.fromTrash(tx)
		}
		w, err := save.OpenOwn(tx, r.Workspace)
		if err != nil {
			return report.Edit{}, err
		}
		return undiscard(w, r.From)
	})
}

func (r RestoreRequest) fromTrash(tx *txn.Tx) (report.Edit, error) {
	c, w, err := OpenHistoryIn(tx, r.Workspace)
	if err != nil {
		return report.Edit{}, err
	}
	deletions, err := c.findDeleted(w, r.Scope, r.Record)
	if err != nil {
		return report.Edit{}, err
	}
	if w, err = lookup.WorkspaceFor(w, deletions[0].Path); err != nil {
		return report.Edit{}, err
	}
	restoring := map[history.Thread]bool{}
	for _, deletion := range deletions {
		restoring[deletion.Thread] = true
	}
	var edits []*edit.Edit
	for _, deletion := range deletions {
		e, err := c.revive(w, deletion, restoring)
		if err != nil {
			return report.Edit{}, err
		}
		if e != nil {
			edits = append(edits, e)
		}
	}
	if err := c.Err(); err != nil || len(edits) == 0 {
		return report.Edit{Workspace: w.Name()}, err
	}
	if w.IsLive() {
		return publish.Edits(w, save.Editor(w, tx.Guard.User), edits, publish.Options{})
	}
	return saveSound(w, save.Editor(w, tx.Guard.User), edits)
}

// revive returns the edit that brings a deleted record back, or nil if the workspace has done that already.
func (c *HistoryView) revive(w *txn.Workspace, deletion history.Entry, restoring map[history.Thread]bool) (*edit.Edit, error) {
	path, objections := c.placeFor(w, deletion, restoring)
	to, err := c.Revived(c.Tx.Batch, deletion, path)
	if err != nil {
		return nil, err
	}
	e := &edit.Edit{To: to, Objections: objections, Step: edit.Step{Parent: deletion.Version}}
	switch held := draftWithKey(w, deletion.Key(), path, deletion.Path); {
	case held == nil:
	case held.Kind() == draft.New:
		c.Tx.Note("workspace " + string(w.Name()) + " has " + string(held.Path()) + " already")
		return nil, nil
	case w.Counterpart(held) != nil:
		e.Objections.Add(problem.New(problem.Invalid, "its ID %q now belongs to %s", deletion.ID, c.Tx.NameOf(held.Path())).At(path).
			Try("see what it held with: stet show %s --version %s", problem.Shell(deletion.Path), deletion.Version))
	case held.Version != "":
		return nil, problem.New(problem.Conflict, "workspace %s has a draft of it from before it was deleted", w.Name()).At(held.Path()).
			Try("to keep that, run: stet resolve -w %s %s --take workspace", w.Name(), problem.Shell(held.Path()))
	default:
		// The workspace has not seen the delete yet. Its stale copy becomes the new draft.
		e.From, e.Base = held, &draft.Placed{}
	}
	return e, nil
}

// draftWithKey returns the workspace's record with a key, if it is a draft, is where live has it,
// or is at one of these paths. Unlike pathOf, it never compares the workspace with live.
func draftWithKey(w *txn.Workspace, key content.Key, paths ...content.Path) *draft.Draft {
	for _, d := range w.State.Keyed(key) {
		paths = append(paths, d.Work.Path)
	}
	for _, path := range append(paths, w.Live.Find(key)) {
		if d := w.DraftAt(path); d != nil && d.Key() == key {
			return d
		}
	}
	return nil
}

// placeFor returns where a deleted record belongs in a workspace, and objects if its page is gone.
func (c *HistoryView) placeFor(w *txn.Workspace, deletion history.Entry, restoring map[history.Thread]bool) (content.Path, problem.List) {
	place := c.LastPlace(deletion)
	for _, page := range place.Lost {
		again := slices.IndexFunc(w.State.Keyed(page.Key()), func(d *draft.Draft) bool { return d.Kind() == draft.New })
		switch {
		case restoring[page.Thread] || w.Live.PageRecord(page.Folder) != nil:
		case again >= 0:
			return place.Path.Rebase(page.Folder, w.State.Keyed(page.Key())[again].Work.Path.Dir()), nil
		default:
			return place.Path, problem.List{c.lacksPage(place.Path, page, w)}
		}
	}
	for folder := place.Path.Dir(); folder != ""; folder = folder.Dir() {
		if page := w.Live.PageRecord(folder); page != nil {
			if moved := lookup.PathOf(w, w.Live.Key(page.Path)); moved != "" {
				return place.Path.Rebase(folder, moved.Dir()), nil
			}
		}
	}
	return place.Path, nil
}

func (c *HistoryView) lacksPage(path content.Path, page history.LostPage, w *txn.Workspace) problem.Problem {
	if !c.reads(page.Entry) {
		return problem.New(problem.Invalid, "its page has been deleted").At(path).Try("ask someone who may read that page to restore it")
	}
	return problem.New(problem.Invalid, "its page %s has been deleted", page.Path).At(path).
		Try("bring that back first: %s", restoreCommand(w, page.Path))
}

func restoreCommand(w *txn.Workspace, path content.Path) string {
	if w.IsLive() {
		return "stet restore -w WORKSPACE " + problem.Shell(path)
	}
	return "stet restore -w " + string(w.Name()) + " " + problem.Shell(path)
}
