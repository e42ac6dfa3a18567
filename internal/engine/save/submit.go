package save

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/index"
)

// RefuseToLockInvalid adds to the problems of the edits that would lock a draft
// for review that only an edit could make valid. next is the workspace after the edits.
func RefuseToLockInvalid(w *txn.Workspace, edits []*edit.Edit, next *merge.Sides) error {
	locking := slices.DeleteFunc(edit.Accepted(edits), func(e *edit.Edit) bool {
		forReview := e.Step.Action == status.RequestApproval || !e.Step.Accepts.IsZero()
		return !forReview || e.Draft == nil || !w.Tx.Guard.Review(e.Draft, next.Places(e.Draft)...).Locked
	})
	if len(locking) == 0 {
		return nil
	}
	plan, err := merge.Drafts(w.Tx.Batch, next, next.State.Drafts)
	if err != nil {
		return err
	}
	refusals, _ := w.Tx.Site.Hooks.PreMerge(w.Tx.Ctx, w.Tx.HookInput(plan))
	faults := map[content.Path]problem.List{}
	for _, p := range refusals {
		if p.Kind == problem.Invalid {
			faults[p.Path] = append(faults[p.Path], p)
		}
	}
	for _, e := range locking {
		outcome := plan.OutcomeOf(e.Draft)
		if outcome == nil || outcome.Result.IsZero() {
			continue
		}
		result := w.Live.Describe(outcome.Result.Path, outcome.Result.File)
		refused := "not submitted"
		if !e.Step.Accepts.IsZero() {
			refused = "not accepted"
		}
		for _, fault := range faults[outcome.Path()] {
			if !isAboutReference(fault, result) {
				fault.Message = refused + ", as the review would lock it: " + fault.Message
				e.Problems.Add(fault)
			}
		}
	}
	return nil
}

// isAboutReference reports whether a fault is in one of the record's references.
// Publishing the record that is referred to, from any workspace, would mend it.
func isAboutReference(fault problem.Problem, record *index.Entry) bool {
	return slices.ContainsFunc(record.References, func(r index.Reference) bool { return r.Field.String() == fault.Field })
}
