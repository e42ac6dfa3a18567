package workflow

import (
	"cmp"
	"maps"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// resolveClash settles a conflict about the tree, for every record that shares
// it. Once the last is settled live is merged in, so that the files show the outcome.
func resolveClash(w *txn.Workspace, plan *merge.Plan, step *merge.Step, r ResolveRequest) (report.Edit, error) {
	if r.Take == "" || r.Field != "" {
		return report.Edit{}, problem.New(problem.Usage, "the conflict is about the record as a whole").At(step.Path()).
			Try("give --take live or --take workspace, and no field")
	}
	resolution, other := plan.TakeLive(step), TakeWorkspace
	if r.Take == TakeWorkspace {
		resolution, other = plan.TakeWorkspace(step), TakeLive
	}
	if resolution.Empty() {
		return report.Edit{}, problem.New(problem.Conflict, "that side cannot be taken as it is").At(step.Path()).
			Try("move the record with stet mv, or give --take %s", other)
	}
	result, err := save.Edits(w, resolutionEdits(w, resolution)...)
	if err != nil {
		return result, err
	}
	if err := txn.MergeLiveIn(w, w.Live, w.Work.Hash, w.State, false); err != nil {
		return result, err
	}
	for i, change := range slices.Backward(result.Changes) {
		if now := w.State.Keyed(content.Key{ID: change.ID, Lang: change.Lang}); len(now) > 0 {
			result.Changes[i] = report.ChangeOf(w, now[0])
		} else {
			result.Changes = slices.Delete(result.Changes, i, i+1)
		}
	}
	return result, w.Store(w.Tx.Guard.User, "Merge live into "+string(w.Name()))
}

// resolutionEdits returns a resolution as edits, so that it meets the same rights, locks and events as any other.
func resolutionEdits(w *txn.Workspace, r *merge.Resolution) []*edit.Edit {
	bases := maps.Clone(r.Rebase)
	var old, answered []*draft.Draft
	for d, answer := range r.Settle {
		with := d.Clone()
		with.Settled, bases[with] = answer, cmp.Or(bases[d], d.Base)
		old, answered = append(old, d), append(answered, with)
		delete(bases, d)
	}
	edits := save.Drops(save.WithMarkedPages(w, r.Drop))
	w.SetState(w.State.Replace(old, answered))
	for _, d := range slices.SortedFunc(maps.Keys(bases), func(x, y *draft.Draft) int { return cmp.Compare(x.Path(), y.Path()) }) {
		e := &edit.Edit{From: d, To: d.Work, Base: new(bases[d])}
		if slices.Contains(answered, d) && d.Kind() == draft.Moved && !d.Yields() {
			e.Objections = w.Tx.Guard.Need(acl.Move, w.LivePlace(d), d.Path())
		}
		edits = append(edits, e)
	}
	return edits
}
