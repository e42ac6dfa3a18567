package save

import (
	"slices"

	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// Drops returns the edits that discard drafts.
func Drops(drafts []*draft.Draft) []*edit.Edit {
	edits := make([]*edit.Edit, len(drafts))
	for i, d := range drafts {
		edits[i] = &edit.Edit{From: d, Drop: true}
	}
	return edits
}

// WithMarkedPages adds to drafts that are to be discarded the deletes of their
// originals and of the pages above them. Those would otherwise still delete the records.
func WithMarkedPages(w *txn.Workspace, drafts []*draft.Draft) []*draft.Draft {
	all := slices.Clone(drafts)
	included := make(map[*draft.Draft]bool, len(drafts))
	for _, d := range drafts {
		included[d] = true
	}
	addIfDeleted := func(d *draft.Draft) {
		if d != nil && d.Kind() == draft.Deleted && !included[d] && !w.Work.Has(d.Base.Path) {
			all = append(all, d)
			included[d] = true
		}
	}
	for _, d := range drafts {
		if d.Base.IsZero() {
			continue
		}
		addIfDeleted(w.State.From(w.BaseOriginal(d.Base.Path)))
		for page := d.Base.Path.Dir(); page != ""; page = page.Dir() {
			addIfDeleted(w.PageDraft(page))
		}
	}
	return all
}
