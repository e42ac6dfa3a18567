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
		all, byOutcome := editsTaking(&trial, plan, side)
		if err := dryRun(&trial, all); err != nil {
			return err
		}
		for outcome, edits := range byOutcome {
			if len(edits) == 0 || len(edit.Problems(edits)) > 0 {
				continue
			}
			// A record with no draft is resolved through the one that carries it.
			if outcome.Draft == nil {
				outcome = outcome.Carrier
			}
			if offer := offers[outcome.Draft]; offer != nil && !slices.Contains(offer.Sides, side) {
				offer.Sides = append(offer.Sides, side)
			}
		}
	}
	return nil
}

// editsTaking returns the edits with which Resolve would take a side in every
// conflict. Outcomes that share a clash share its edits.
func editsTaking(w *txn.Workspace, plan *merge.Plan, side Side) (all []*edit.Edit, byOutcome map[*merge.Outcome][]*edit.Edit) {
	byOutcome = map[*merge.Outcome][]*edit.Edit{}
	byClash := map[*merge.Clash][]*edit.Edit{}
	for _, outcome := range plan.Outcomes {
		if !hasConflict(outcome) || !report.SeesOutcome(w, outcome) {
			continue
		}
		if outcome.Clash == nil {
			if e, err := resolveFields(w, plan, outcome, ResolveRequest{Take: side}); err == nil {
				all = append(all, e)
				byOutcome[outcome] = []*edit.Edit{e}
			}
			continue
		}
		edits, known := byClash[outcome.Clash]
		if !known {
			if resolution := takeSide(plan, outcome, side); !resolution.Empty() {
				edits = resolutionEdits(w, resolution)
			}
			all = append(all, edits...)
			byClash[outcome.Clash] = edits
		}
		byOutcome[outcome] = edits
	}
	return all, byOutcome
}
