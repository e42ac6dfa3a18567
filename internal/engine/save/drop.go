package save

import (
	"slices"

	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

func Drops(drafts []*draft.Draft) []*edit.Edit {
	edits := make([]*edit.Edit, len(drafts))
	for i, d := range drafts {
		edits[i] = &edit.Edit{From: d, Drop: true}
	}
	return edits
}

// WithMarkedPages adds the marked pages and originals that a record would otherwise still go with.
func WithMarkedPages(w *txn.Workspace, drafts []*draft.Draft) []*draft.Draft {
	all, seen := slices.Clone(drafts), make(map[*draft.Draft]bool, len(drafts))
	for _, d := range drafts {
		seen[d] = true
	}
	add := func(d *draft.Draft) {
		if d != nil && d.Kind() == draft.Deleted && !seen[d] && !w.Work.Has(d.Base.Path) {
			all, seen[d] = append(all, d), true
		}
	}
	for _, d := range drafts {
		if d.Base.IsZero() {
			continue
		}
		original, _ := w.Live.Policy.Split(d.Base.Path)
		add(w.State.From(original))
		for page := d.Base.Path.Dir(); page != ""; page = page.Dir() {
			add(w.PageDraft(page))
		}
	}
	return all
}
