package merge

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Unpublishes reports whether the outcome takes a record off live for the workspace to keep.
func (o *Outcome) Unpublishes() bool {
	if o.Live == nil || !o.Result.IsZero() {
		return false
	}
	if o.Draft == nil {
		return o.Carrier.Draft.Unpublish != nil
	}
	return o.Draft.Unpublish != nil
}

// LeavesNothing reports whether the publish takes all that the workspace has of its own.
// An unpublish leaves its record behind, with any edit.
func (p *Plan) LeavesNothing() bool {
	return p.Whole() && !slices.ContainsFunc(p.State.Drafts, func(d *draft.Draft) bool { return d.Unpublish != nil })
}

// strandsEdit reports whether the draft is an unpublish that holds an edit, of a record that live has lost by other means.
func (o *Outcome) strandsEdit() bool {
	return o.Draft != nil && o.Draft.HeldEdit() != nil && o.Live == nil
}

// withStrandedEdits adds those edits to a rebased workspace, as new drafts.
func withStrandedEdits(p *Plan, tree repo.Hash, drafts []*draft.Draft, now time.Time) (repo.Hash, []*draft.Draft, error) {
	files := map[content.Path]repo.File{}
	for _, outcome := range p.Outcomes {
		if !outcome.strandsEdit() {
			continue
		}
		d := outcome.Draft.HeldEdit().Unpublished(now)
		if p.Live.Other(tree).Has(d.Work.Path) {
			drafts = append(drafts, outcome.Draft) // it holds the edit until the path is free
			continue
		}
		files[d.Work.Path] = d.Work.File
		drafts = append(drafts, d)
	}
	if len(files) == 0 {
		return tree, drafts, nil
	}
	tree, err := p.batch.EditTree(tree, files)
	return tree, drafts, err
}

// Until returns the time at which the outcome's record is to expire, or zero if its draft sets none.
func (o *Outcome) Until() time.Time {
	if o.Draft == nil || o.Draft.Until == nil || o.Result.IsZero() {
		return time.Time{}
	}
	return o.Draft.Until.At
}
