package workflow

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// splitByFocus parts the drafts that focus picks from the others. changes has the offer of each draft.
func splitByFocus(focus OffersFocus, drafts []*draft.Draft, changes []Offer) (focused, others []*draft.Draft) {
	if focus == nil {
		return drafts, nil
	}
	picked := map[content.Digest]bool{}
	for _, offer := range focus.Pick(changes) {
		picked[offer.Digest] = true
	}
	for i, d := range drafts {
		if picked[changes[i].Digest] {
			focused = append(focused, d)
		} else {
			others = append(others, d)
		}
	}
	return focused, others
}

// offerSteps offers the steps of the workflow that the user could take on each of the
// focused drafts. It tries a step on the others only until it finds a use for it.
func offerSteps(w *txn.Workspace, focused, others []*draft.Draft, offers offersByDraft) error {
	const firstBatch = 16
	for _, step := range []ReviewStep{Submit, Approve, Reject, Withdraw, Schedule} {
		found, err := offerStep(w, step, focused, offers)
		if err != nil {
			return err
		}
		if found {
			continue
		}
		rest := slices.DeleteFunc(slices.Clone(others), func(d *draft.Draft) bool { return !offers[d].gainsBy(step) })
		for size := firstBatch; !found && len(rest) > 0; size *= 8 {
			batch := rest[:min(size, len(rest))]
			rest = rest[len(batch):]
			if found, err = offerStep(w, step, batch, offers); err != nil {
				return err
			}
		}
	}
	return nil
}

// Useful reports whether the user may take a step, and it would bring the change nearer to live.
func (o Offer) Useful(step ReviewStep) bool { return slices.Contains(o.Steps, step) && o.gainsBy(step) }

// gainsBy reports false for a step that the engine would take, though the publish after it is bound to be refused.
func (o Offer) gainsBy(step ReviewStep) bool {
	switch step {
	case Approve:
		return !o.Unfit
	case Schedule:
		return o.Publish
	}
	return true
}

// offerStep offers one step to the drafts that would take it, and reports whether it is useful to any.
func offerStep(w *txn.Workspace, name ReviewStep, drafts []*draft.Draft, offers offersByDraft) (useful bool, err error) {
	var at request.When
	if name == Schedule {
		at = request.When(w.Tx.Now.Add(time.Hour).Format(time.RFC3339)) // any time to come is judged alike
	}
	step, err := editStep(name, at, "")
	if err != nil {
		return false, err
	}
	var edits []*edit.Edit
	for _, d := range drafts {
		review := w.Review(d)
		// Where no stage applies, whoever may approve may also turn it down.
		turnsDown := name == Reject && w.Tx.Guard.MayApproveNow(review)
		if turnsDown || appliesTo(w.Tx.Guard, name, review) {
			edits = append(edits, &edit.Edit{From: d, To: d.Work, Step: step})
		}
	}
	if err := dryRun(w, edits); err != nil {
		return false, err
	}
	for _, e := range edit.Accepted(edits) {
		offer := offers[e.From]
		offer.Steps = append(offer.Steps, name)
		useful = useful || offer.gainsBy(name)
	}
	return useful, nil
}

// dryRun gives edits the problems that saving them would find, and saves nothing.
func dryRun(w *txn.Workspace, edits []*edit.Edit) error {
	if len(edits) == 0 {
		return nil
	}
	ed := save.Editor(w, w.Tx.Guard.User)
	prepared, err := ed.Prepare(slices.Clone(edits))
	if err != nil {
		return err
	}
	next, err := ed.Check(prepared)
	if err != nil {
		return err
	}
	return save.RefuseToLockInvalid(w, prepared, next)
}
