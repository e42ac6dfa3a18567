package workflow

import (
	"slices"

	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
)

// offerSides offers the sides that the user could take in each conflict.
func offerSides(w *txn.Workspace, plan *merge.Plan, offers offersByDraft) error {
	for _, side := range []Side{TakeLive, TakeWorkspace} {
		trial := *w // making the edits changes the workspace in memory
		all, byStep := editsTaking(&trial, plan, side)
		if err := dryRun(&trial, all); err != nil {
			return err
		}
		for step, edits := range byStep {
			if len(edits) == 0 || len(edit.Problems(edits)) > 0 {
				continue
			}
			// A record with no draft is resolved through the one that carries it.
			if step.Draft == nil {
				step = step.Carrier
			}
			if offer := offers[step.Draft]; offer != nil && !slices.Contains(offer.Sides, side) {
				offer.Sides = append(offer.Sides, side)
			}
		}
	}
	return nil
}

// editsTaking returns the edits with which Resolve would take a side in every
// conflict. Steps that share a clash share its edits.
func editsTaking(w *txn.Workspace, plan *merge.Plan, side Side) (all []*edit.Edit, byStep map[*merge.Step][]*edit.Edit) {
	byStep = map[*merge.Step][]*edit.Edit{}
	byClash := map[*merge.Clash][]*edit.Edit{}
	for _, step := range plan.Steps {
		if !hasConflict(step) || !report.SeesStep(w, step) {
			continue
		}
		if step.Clash == nil {
			if e, err := resolveFields(w, plan, step, ResolveRequest{Take: side}); err == nil {
				all = append(all, e)
				byStep[step] = []*edit.Edit{e}
			}
			continue
		}
		edits, known := byClash[step.Clash]
		if !known {
			if resolution := takeSide(plan, step, side); !resolution.Empty() {
				edits = resolutionEdits(w, resolution)
			}
			all = append(all, edits...)
			byClash[step.Clash] = edits
		}
		byStep[step] = edits
	}
	return all, byStep
}
