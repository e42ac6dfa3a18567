package workspace

import (
	"cmp"
	"context"
	"fmt"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Remove marks a record, or a folder with all in it, for deletion. Live keeps it
// until the publish. A record that has an edited or moved draft loses that instead.
type Remove struct {
	Scope
	Record Selector `json:"record"`
	// Recursive is needed for a page that has subpages.
	Recursive bool      `json:"recursive,omitempty"`
	IfMatch   repo.Hash `json:"if_match,omitzero"`
}

// Run marks the record.
func (r Remove) Run(ctx context.Context, s Session) (EditResult, error) {
	return write(ctx, s, func(op *operation) (EditResult, error) {
		b, path, err := op.locate(r.Scope, r.Record, false)
		if err != nil {
			return EditResult{}, err
		}
		if d := b.State.From(path); !b.Work.Has(path) && (d == nil || d.Work.IsZero()) {
			op.note(string(path) + " is marked for deletion already")
			return EditResult{Workspace: b.name()}, b.unsavedProblems(func(p Path) bool { return p.Within(path) }).Err()
		}
		if err := matchesAt(b, r.Scope, path, r.IfMatch); err != nil {
			return EditResult{}, err
		}
		if page := b.Work.Entry(path); page != nil && page.Page && r.Recursive && path.Dir() != "" {
			path = path.Dir()
		}
		ed := b.editor(op.guard.User)
		if b.Work.IsFolder(path) {
			ed.Gone = func(folder Path) bool { return folder.Within(path) }
			return removePage(b, ed, path, r.Recursive)
		}
		d, err := b.record(r.Scope, path)
		if err != nil {
			return EditResult{}, err
		}
		if !changedDraft(b, d) {
			return markDeleted(b, ed, path, []*edit.Edit{{From: d}})
		}
		if b.Work.Entry(path).Page && d.Kind() == draft.Moved {
			return dropInstead(b, ed, d, draftsUnder(b, path.Dir()))
		}
		return dropInstead(b, ed, d, []*draft.Draft{d})
	})
}

// changedDraft reports whether d is an edit or a move of a live record, other than going along with its page.
func changedDraft(b *branch, d *draft.Draft) bool {
	return d != nil && !d.Empty() && (d.Kind() == draft.Modified || d.Kind() == draft.Moved && !b.Follows(d))
}

func removePage(b *branch, ed *edit.Editor, folder Path, recursive bool) (EditResult, error) {
	if folder == "" {
		return EditResult{}, problem.New(problem.Usage, "the root cannot be removed").Try("name a page or a record under it")
	}
	var edits []*edit.Edit
	base := b.BaseFolder(folder.Dir()).Join(folder.Name())
	for path := range b.Work.Files(folder) {
		if path.Dir() != folder && !recursive {
			return EditResult{}, problem.New(problem.Usage, "the page has subpages").At(folder).
				Try("to remove them too, run: stet rm -r %s", problem.Shell(folder))
		}
		// A record that was only moved here goes back, rather than being deleted from where it is live.
		d := b.DraftAt(path)
		edits = append(edits, &edit.Edit{From: d, Drop: d.Kind() == draft.Moved && !d.Base.Path.Within(base)})
	}
	if page := b.PageDraft(folder); changedDraft(b, page) && page.Kind() == draft.Moved {
		return dropInstead(b, ed, page, draftsUnder(b, folder))
	} else if changedDraft(b, page) {
		return dropInstead(b, ed, page, []*draft.Draft{page})
	}
	return markDeleted(b, ed, folder, edits)
}

// markDeleted saves the deletes. What was never live leaves no change to show, so a note tells of it.
func markDeleted(b *branch, ed *edit.Editor, named Path, edits []*edit.Edit) (EditResult, error) {
	result, err := b.saveWith(ed, edits)
	if err == nil && len(result.Changes) == 0 {
		b.op.note(fmt.Sprintf("removed %s, which live does not have", named))
	}
	return result, err
}

func draftsUnder(b *branch, folder Path) []*draft.Draft {
	var drafts []*draft.Draft
	for path := range b.Work.Files(folder) {
		if d := b.State.At(path); d != nil {
			drafts = append(drafts, d)
		}
	}
	return drafts
}

func dropInstead(b *branch, ed *edit.Editor, named *draft.Draft, drafts []*draft.Draft) (EditResult, error) {
	path := cmp.Or(b.Dropped(drafts)[named].Path, named.Base.Path)
	result, err := b.saveWith(ed, drops(drafts))
	if err == nil {
		b.op.note(fmt.Sprintf("dropped the draft of %s; a second rm marks the record for deletion", path))
	}
	return result, err
}
