package workspace

import (
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/store/draft"
)

// Restore brings back a deleted record, with its ID, as a draft; or discarded drafts.
type Restore struct {
	Scope
	// Record is in the trash. It brings the translations that were deleted with
	// it, and a deleted folder brings all that went with it.
	Record Selector `json:"record,omitempty"`
	// From is the commit that was given in Undo when drafts were dropped.
	From Revision `json:"from,omitempty"`
}

// Run makes the drafts.
func (r Restore) Run(ctx context.Context, s Session) (EditResult, error) {
	if (r.Record == "") == (r.From == "") {
		return EditResult{}, Problems{problem.New(problem.Usage, "name a deleted record, or give --from").
			Try("to see the deleted records, run: stet trash\nfor discarded drafts, give the --from that stet discard printed")}
	}
	return write(ctx, s, func(op *operation) (EditResult, error) {
		if r.Record != "" {
			return r.fromTrash(op)
		}
		b, err := op.openOwn(r.Workspace)
		if err != nil {
			return EditResult{}, err
		}
		return undiscard(b, r.From)
	})
}

func (r Restore) fromTrash(op *operation) (EditResult, error) {
	c, b, err := op.openChronicle(r.Workspace)
	if err != nil {
		return EditResult{}, err
	}
	deletions, err := c.findDeleted(b, r.Scope, r.Record)
	if err != nil {
		return EditResult{}, err
	}
	if b, err = b.branchFor(deletions[0].Path); err != nil {
		return EditResult{}, err
	}
	restoring := map[history.Thread]bool{}
	for _, deletion := range deletions {
		restoring[deletion.Thread] = true
	}
	var edits []*edit.Edit
	for _, deletion := range deletions {
		e, err := c.revive(b, deletion, restoring)
		if err != nil {
			return EditResult{}, err
		}
		if e != nil {
			edits = append(edits, e)
		}
	}
	if err := c.Err(); err != nil || len(edits) == 0 {
		return EditResult{Workspace: b.name()}, err
	}
	if b.isLive() {
		return b.save(edits...)
	}
	return saveSound(b, b.editor(op.guard.User), edits)
}

// revive returns the edit that brings a deleted record back, or nil if the workspace has done that already.
func (c *chronicle) revive(b *branch, deletion history.Entry, restoring map[history.Thread]bool) (*edit.Edit, error) {
	path, objections := c.placeFor(b, deletion, restoring)
	to, err := c.Revived(c.op.batch, deletion, path)
	if err != nil {
		return nil, err
	}
	e := &edit.Edit{To: to, Objections: objections, Step: edit.Step{Parent: deletion.Version}}
	switch held := commitHolding(b, deletion.Key(), path, deletion.Path); {
	case held == nil:
	case held.Kind() == draft.New:
		c.op.note("workspace " + string(b.name()) + " has " + string(held.Path()) + " already")
		return nil, nil
	case b.Counterpart(held) != nil:
		e.Objections.Add(problem.New(problem.Invalid, "its ID %q now belongs to %s", deletion.ID, c.op.name(held.Path())).At(path).
			Try("see what it held with: stet show %s --version %s", problem.Shell(deletion.Path), deletion.Version))
	case held.Version != "":
		return nil, problem.New(problem.Conflict, "workspace %s has a draft of it from before it was deleted", b.name()).At(held.Path()).
			Try("to keep that, run: stet resolve -w %s %s --take workspace", b.name(), problem.Shell(held.Path()))
	default:
		// The workspace has not seen the delete yet. Its stale copy becomes the new draft.
		e.From, e.Base = held, &draft.Placed{}
	}
	return e, nil
}

// commitHolding returns the workspace's record with a key, if it is a draft, is where live has it,
// or is at one of these paths. Unlike pathOf, it never compares the workspace with live.
func commitHolding(b *branch, key content.Key, paths ...Path) *draft.Draft {
	for _, d := range b.State.Keyed(key) {
		paths = append(paths, d.Work.Path)
	}
	for _, path := range append(paths, b.Live.Find(key)) {
		if d := b.DraftAt(path); d != nil && d.Key() == key {
			return d
		}
	}
	return nil
}

// placeFor returns where a deleted record belongs in a workspace, and objects if its page is gone.
func (c *chronicle) placeFor(b *branch, deletion history.Entry, restoring map[history.Thread]bool) (Path, Problems) {
	place := c.LastPlace(deletion)
	for _, page := range place.Lost {
		again := slices.IndexFunc(b.State.Keyed(page.Key()), func(d *draft.Draft) bool { return d.Kind() == draft.New })
		switch {
		case restoring[page.Thread] || b.Live.PageRecord(page.Folder) != nil:
		case again >= 0:
			return place.Path.Rebase(page.Folder, b.State.Keyed(page.Key())[again].Work.Path.Dir()), nil
		default:
			return place.Path, Problems{c.lacksPage(place.Path, page, b)}
		}
	}
	for folder := place.Path.Dir(); folder != ""; folder = folder.Dir() {
		if page := b.Live.PageRecord(folder); page != nil {
			if moved := b.pathOf(b.Live.Key(page.Path)); moved != "" {
				return place.Path.Rebase(folder, moved.Dir()), nil
			}
		}
	}
	return place.Path, nil
}

func (c *chronicle) lacksPage(path Path, page history.LostPage, b *branch) Problem {
	if !c.reads(page.Entry) {
		return problem.New(problem.Invalid, "its page has been deleted").At(path).Try("ask someone who may read that page to restore it")
	}
	return problem.New(problem.Invalid, "its page %s has been deleted", page.Path).At(path).
		Try("bring that back first: %s", restoreCommand(b, page.Path))
}

func restoreCommand(b *branch, path Path) string {
	if b.isLive() {
		return "stet restore -w WORKSPACE " + problem.Shell(path)
	}
	return "stet restore -w " + string(b.name()) + " " + problem.Shell(path)
}
