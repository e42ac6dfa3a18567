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

// Restore brings back deleted records, discarded drafts, or an earlier save of one draft.
func Restore(ctx context.Context, s txn.Session, r RestoreRequest) (report.Edit, error) {
	if r.Record == "" && r.From == "" {
		return report.Edit{}, problem.List{problem.New(problem.Usage, "name a deleted record, or give --from").
			Try("to see the deleted records, run: %s\nfor discarded drafts, give the --from that stet discard printed", problem.Stet("trash"))}
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		if r.From == "" {
			return restoreFromTrash(tx, r)
		}
		w, err := save.OpenAsMember(tx, r.Workspace)
		if err != nil {
			return report.Edit{}, err
		}
		if r.Record != "" {
			return restoreSave(w, r)
		}
		return undiscard(w, r.From)
	})
}

func restoreFromTrash(tx *txn.Tx, r RestoreRequest) (report.Edit, error) {
	h, w, err := OpenHistoryIn(tx, r.Workspace)
	if err != nil {
		return report.Edit{}, err
	}
	deletions, err := findDeleted(h, w, r.Scope, r.Record)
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
		deletion, err := h.restorable(deletion)
		if err != nil {
			return report.Edit{}, err
		}
		e, err := restoreEdit(h, w, deletion, restoring)
		if err != nil {
			return report.Edit{}, err
		}
		if e != nil {
			edits = append(edits, e)
		}
	}
	if err := h.past.Err(); err != nil || len(edits) == 0 {
		return report.Edit{Workspace: w.Name()}, err
	}
	if w.IsLive() { // an unversioned record has no drafts
		return publish.Edits(w, save.Editor(w, tx.Guard.User), edits, publish.Options{})
	}
	return saveIfPublishable(w, save.Editor(w, tx.Guard.User), edits)
}

// restoreEdit returns the edit that brings a deleted record back, or nil if the workspace has done that already.
func restoreEdit(h *HistoryView, w *txn.Workspace, deletion history.Entry, restoring map[history.Thread]bool) (*edit.Edit, error) {
	path, objections := restorePath(h, w, deletion, restoring)
	to := draft.Placed{Path: path, File: deletion.File}
	e := &edit.Edit{To: to, ID: deletion.ID, Objections: objections, Step: edit.Step{Parent: deletion.Version}}
	// A workspace that is behind may have it at any path that it has had.
	paths := []content.Path{path}
	for _, past := range h.past.Entries(deletion.Thread) {
		paths = append(paths, past.Path)
	}
	existing := draftWithKey(w, deletion.Key(), slices.Compact(paths)...)
	if existing == nil {
		return e, nil
	}
	switch {
	case existing.Kind() == draft.New:
		h.Tx.Note("workspace " + string(w.Name()) + " has " + string(existing.Path()) + " already")
		return nil, nil
	case w.Counterpart(existing) != nil:
		e.Objections.Add(problem.New(problem.Invalid, "its ID %q now belongs to %s", deletion.ID, h.Tx.NameOf(existing.Path())).At(path).
			Try("see what it held with: %s", problem.Stet("show", deletion.Path, "--version", deletion.Version)))
	case w.Review(existing).Locked:
		return nil, w.Review(existing).NeedUnlocked(w.Name(), existing.Path())
	case existing.Version != "" && !w.Follows(existing):
		return nil, problem.New(problem.Conflict, "workspace %s has a draft of it from before it was deleted", w.Name()).At(existing.Path()).
			Try("to keep that, run: %s", problem.Stet("resolve", "-w", w.Name(), existing.Path(), "--take", "workspace"))
	default:
		// The workspace has not seen the delete yet. Its stale copy becomes the new draft.
		e.From = existing
		e.Base = &draft.Placed{}
	}
	return e, nil
}

// draftWithKey returns the workspace's record with a key, if it is a draft, is where live has it,
// or is at one of these paths. Unlike lookup.PathOf, it never compares the workspace with live.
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

// restorePath returns where a deleted record belongs in a workspace, and objects if its page is gone.
func restorePath(h *HistoryView, w *txn.Workspace, deletion history.Entry, restoring map[history.Thread]bool) (content.Path, problem.List) {
	place := h.past.LastPlace(deletion)
	for _, page := range place.Lost {
		if restoring[page.Thread] || w.Live.PageRecord(page.Folder) != nil {
			continue
		}
		// The workspace may have restored the page already, and moved it since.
		for _, d := range w.State.Keyed(page.Key()) {
			if d.Kind() == draft.New {
				return place.Path.Rebase(page.Folder, d.Work.Path.Dir()), nil
			}
		}
		return place.Path, problem.List{pageDeleted(h, place.Path, page, w)}
	}
	// The record goes under its nearest page, wherever the workspace has that.
	for folder := place.Path.Dir(); folder != ""; folder = folder.Dir() {
		if page := w.Live.PageRecord(folder); page != nil {
			if moved := lookup.PathOf(w, w.Live.Key(page.Path)); moved != "" {
				return place.Path.Rebase(folder, moved.Dir()), nil
			}
		}
	}
	return place.Path, nil
}

// pageDeleted is the problem of a record that cannot come back to path without its page.
func pageDeleted(h *HistoryView, path content.Path, page history.LostPage, w *txn.Workspace) problem.Problem {
	if !h.reads(page.Entry) {
		return problem.New(problem.Invalid, "its page has been deleted").At(path).Try("ask someone who may read that page to restore it")
	}
	return problem.New(problem.Invalid, "its page %s has been deleted", page.Path).At(path).
		Try("bring that back first: %s", restoreCommand(w, page.Path))
}

func restoreCommand(w *txn.Workspace, path content.Path) problem.Command {
	if w.IsLive() {
		return problem.Stet("restore", "-w", "WORKSPACE", path)
	}
	return problem.Stet("restore", "-w", w.Name(), path)
}
