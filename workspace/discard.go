package workspace

import (
	"context"
	"os"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/folder"
)

// Discard drops drafts, so that their records are as on live again. The
// result's Undo brings them back. A file whose edit could not be saved is set
// aside instead, and keeps its draft until it is discarded again.
type Discard struct {
	Scope
	Records []Selector `json:"records,omitempty"`
	All     bool       `json:"all,omitempty"`
}

// Run drops the drafts.
func (r Discard) Run(ctx context.Context, s Session) (EditResult, error) {
	if r.All == (len(r.Records) > 0) {
		return EditResult{}, Problems{problem.New(problem.Usage, "name the records to discard, or give --all").Try("to see the drafts, run: stet status")}
	}
	return write(ctx, s, func(op *operation) (EditResult, error) {
		b, err := op.openOwn(r.Workspace)
		if err != nil {
			return EditResult{}, err
		}
		chosen, err := b.choose(r.Scope, r.Records)
		if err != nil {
			return EditResult{}, err
		}
		drafts := withMarkedPages(b, chosen.drafts)
		var stuck []folder.Edit
		for _, u := range b.unsaved {
			if chosen.covers(u.Path) && !s.remote {
				stuck = append(stuck, u.Edit)
				if d := b.State.At(u.Path); d != nil && chosen.named[u.Path] {
					drafts = slices.DeleteFunc(drafts, func(other *draft.Draft) bool { return other == d })
					op.note("the saved draft of " + string(u.Path) + " stays; a second discard drops it")
				}
			}
		}
		result, err := b.save(drops(drafts)...)
		if err != nil {
			return result, err
		}
		for _, d := range drafts {
			result.Changes = append(result.Changes, Change{ID: d.ID, Lang: d.Lang, Path: d.Path(), Change: d.Kind()})
		}
		return result, setEditsAside(b, stuck)
	})
}

func drops(drafts []*draft.Draft) []*edit.Edit {
	edits := make([]*edit.Edit, len(drafts))
	for i, d := range drafts {
		edits[i] = &edit.Edit{From: d, Drop: true}
	}
	return edits
}

// withMarkedPages adds the marked pages and originals that a record would otherwise still go with.
func withMarkedPages(b *branch, drafts []*draft.Draft) []*draft.Draft {
	all, seen := slices.Clone(drafts), make(map[*draft.Draft]bool, len(drafts))
	for _, d := range drafts {
		seen[d] = true
	}
	add := func(d *draft.Draft) {
		if d != nil && d.Kind() == draft.Deleted && !seen[d] && !b.Work.Has(d.Base.Path) {
			all, seen[d] = append(all, d), true
		}
	}
	for _, d := range drafts {
		if d.Base.IsZero() {
			continue
		}
		original, _ := b.Live.Policy.Split(d.Base.Path)
		add(b.State.From(original))
		for page := d.Base.Path.Dir(); page != ""; page = page.Dir() {
			add(b.PageDraft(page))
		}
	}
	return all
}

// setEditsAside takes unsaved edits out of the folder, keeping their bytes.
func setEditsAside(b *branch, edits []folder.Edit) error {
	if len(edits) == 0 {
		return nil
	}
	f, err := b.op.site.folders.of(b.name())
	if err != nil {
		return err
	}
	aside, err := setAsideFolder(b)
	if err != nil {
		return err
	}
	b.op.site.folders.noteRefused(b.name(), refusals{})
	err = f.Drop(edits, aside)
	// Only an empty folder can be removed. It is empty if the edits were all deletions.
	if os.Remove(aside) == nil {
		b.op.note("the files that were deleted by hand are put back")
	} else {
		b.op.note("the edits that were not saved are now in " + aside)
	}
	return err
}
