package workflow

import (
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// offerSides tries out each side of every conflict, on a copy of the branch.
func offerSides(w *txn.Workspace, plan *merge.Plan, offers map[*draft.Draft]*Offer) error {
	if w.Tx.Session.ReadOnly() {
		return nil
	}
	for _, side := range []Side{TakeLive, TakeWorkspace} {
		trial := *w
		all, byStep := takingEdits(&trial, plan, side)
		if err := tryOut(&trial, all); err != nil {
			return err
		}
		offered := map[*Offer]bool{}
		for step, edits := range byStep {
			if step.Draft == nil {
				step = step.Carrier
			}
			if offer := offers[step.Draft]; offer != nil && !offered[offer] && len(edits) > 0 && len(edit.Problems(edits)) == 0 {
				offer.Sides, offered[offer] = append(offer.Sides, side), true
			}
		}
	}
	return nil
}

// takingEdits returns the edits with which Resolve would take a side everywhere. Steps that share a clash share its edits.
func takingEdits(w *txn.Workspace, plan *merge.Plan, side Side) (all []*edit.Edit, byStep map[*merge.Step][]*edit.Edit) {
	take := plan.TakeLive
	if side == TakeWorkspace {
		take = plan.TakeWorkspace
	}
	byStep, byClash := map[*merge.Step][]*edit.Edit{}, map[*merge.Clash][]*edit.Edit{}
	for _, step := range plan.Steps {
		switch edits, known := byClash[step.Clash]; {
		case step.Clash == nil && len(step.Conflicts) == 0 || !report.SeesStep(w, step):
		case step.Clash == nil:
			if e, err := resolveFields(w, plan, step, ResolveRequest{Take: side}); err == nil {
				all, byStep[step] = append(all, e), []*edit.Edit{e}
			}
		case known:
			byStep[step] = edits
		default:
			if resolution := take(step); !resolution.Empty() {
				edits = resolutionEdits(w, resolution)
			}
			all, byStep[step], byClash[step.Clash] = append(all, edits...), edits, edits
		}
	}
	return all, byStep
}
