package workspace

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// keeping returns an old file with these fields as they are in today, and the values that this drops.
func keeping(b *branch, old repo.File, today *index.Entry, fields []record.Field) (repo.File, []Kept, error) {
	data, dropped, err := history.Keep(b.Live.Tree, old, today, fields)
	if err != nil || data == nil {
		return old, nil, err
	}
	var kept []Kept
	for _, k := range dropped {
		kept = append(kept, Kept{Path: today.Path, Field: Field(k.Field.String()), Live: k.Live, Draft: k.Draft})
	}
	return b.addFile(data, old.Mode), kept, nil
}

// undo publishes edits of live that bring back what was there before. If there
// is nothing to change, the refusals still stand.
func (b *branch) undo(edits []*edit.Edit, kept []Kept, p publication) (EditResult, error) {
	if !slices.ContainsFunc(edits, (*edit.Edit).Changes) {
		return EditResult{Workspace: b.name(), Kept: kept}, p.refusals.Err()
	}
	ed := b.editor(b.op.guard.User)
	ed.Undoing = true
	result, err := b.saveAndPublish(ed, edits, p)
	if err != nil {
		return result, append(problem.From(err), p.refusals...).Sorted()
	}
	result.Kept = append(kept, result.Kept...)
	return result, nil
}

// saveSound is saveWith for what comes back from history. A draft may be
// broken, but one that could not be published as it is would only mislead.
func saveSound(b *branch, ed *edit.Editor, edits []*edit.Edit) (EditResult, error) {
	known, err := b.faults(b.Sides)
	if err != nil {
		return EditResult{}, err
	}
	edits, next, err := b.judge(ed, edits, false)
	if err = cmp.Or(err, edit.Problems(edits).Err()); err != nil {
		return EditResult{}, err
	}
	faults, err := b.faults(next)
	if err = cmp.Or(err, slices.DeleteFunc(faults, func(p Problem) bool { return slices.Contains(known, p) }).Err()); err != nil {
		return EditResult{}, err
	}
	if err := b.commit(ed, edits, next); err != nil {
		return EditResult{}, err
	}
	return b.edited(edits)
}

// faults returns what the pre-merge hook has against a workspace's content.
func (b *branch) faults(sides *merge.Sides) (Problems, error) {
	plan, err := merge.Drafts(b.op.batch, sides, sides.State.Drafts)
	if err != nil {
		return nil, err
	}
	refusals, _ := b.op.site.hooks.PreMerge(b.op.ctx, b.op.merge(plan))
	return slices.DeleteFunc(refusals, func(p Problem) bool { return p.Kind != problem.Invalid && p.Kind != problem.Conflict }), nil
}
