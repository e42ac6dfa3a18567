package workflow

import (
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// OffersRequest has the fields of workspace.Offers, which documents them.
type OffersRequest struct {
	request.Scope
	Focus OffersFocus
}

// An OffersFocus picks the changes that a page shows.
type OffersFocus interface {
	// Pick is given every change, as yet without its Steps and Sides.
	Pick(changes []Offer) []Offer
}

// OffersResult has the fields of workspace.OffersResult, which documents them.
type OffersResult struct {
	txn.Report
	Workspace report.Summary
	Live      repo.Hash
	Digest    content.Digest
	Changes   []Offer
	Kept      []report.Kept
	Swept     []report.Swept
	Conflicts []report.Conflict
	Blocks    problem.List
	Whole     bool
}

// An Offer is a change and what the user may do to it.
type Offer struct {
	report.Change
	// Steps are the useful ones among Submit, Approve, Reject, Withdraw and Schedule.
	Steps   []ReviewStep `json:"steps"`
	Publish bool         `json:"publish"`
	// Sides are those that Resolve would take, if the change conflicts with live.
	Sides []Side `json:"sides"`
	// Unfit says that nobody could publish the change as it is: it has a conflict or an error.
	Unfit bool `json:"unfit,omitempty"`
}

// offersByDraft has the offer of each draft that the user may see.
type offersByDraft map[*draft.Draft]*Offer

// Offers lists a workspace's changes with what the user may do to each. It
// tries each action without saving, so that it cannot disagree with the requests.
func Offers(ctx context.Context, s txn.Session, r OffersRequest) (OffersResult, error) {
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (OffersResult, error) {
		if w.IsLive() {
			return OffersResult{}, w.Tx.NeedWorkspace()
		}
		plan, err := w.Plan()
		if err != nil {
			return OffersResult{}, err
		}
		drafts := w.Shown(w.State.Drafts)
		result := OffersResult{
			Workspace: report.SummaryOf(w),
			Live:      w.Live.Commit,
			Digest:    draft.DigestOf(drafts),
			Changes:   make([]Offer, len(drafts)),
			Kept:      report.KeptIn(w, plan),
			Swept:     report.SweptIn(w, plan),
			Conflicts: report.ConflictsIn(w, plan),
		}
		offers := offersByDraft{}
		for i, d := range drafts {
			result.Changes[i].Change = report.ChangeWith(w, d, nil)
			result.Changes[i].PreviewURL = report.PreviewURL(w, d)
			offers[d] = &result.Changes[i]
			report.WarnOfSchedule(w, d)
		}

		w.Tx.Warn(report.Losses(w, plan)...)

		input := w.Tx.HookInput(plan)
		input.Named = true
		refusals, _ := w.Tx.Site.Hooks.PreMerge(w.Tx.Ctx, input)
		markUnfit(plan, refusals, offers)

		// A guest may review, but neither publish nor resolve.
		if !w.Guest {
			result.Blocks, result.Whole = offerPublish(w, plan, refusals, offers)
		}
		if s.ReadOnly() {
			return result, nil
		}
		focused, others := splitByFocus(r.Focus, drafts, result.Changes)
		if err := offerSteps(w, focused, others, offers); err != nil {
			return result, err
		}
		if w.Guest {
			return result, nil
		}
		return result, offerSides(w, plan, offers)
	})
}

// markUnfit marks the changes that conflict with live, or that the pre-merge hook finds an error in.
func markUnfit(plan *merge.Plan, refusals problem.List, offers offersByDraft) {
	faulty := map[content.Path]bool{}
	for _, p := range refusals {
		if p.Kind == problem.Invalid || p.Kind == problem.Conflict {
			faulty[p.Path] = true
		}
	}
	for d, offer := range offers {
		outcome := plan.OutcomeOf(d)
		offer.Unfit = faulty[d.Path()] || faulty[outcome.Path()] || hasConflict(outcome)
	}
}

// offerPublish offers the changes that the pre-merge hook has nothing against.
// It returns what blocks the others, and whether the workspace can be published as a whole.
func offerPublish(w *txn.Workspace, plan *merge.Plan, refusals problem.List, offers offersByDraft) (blocks problem.List, whole bool) {
	blocks = refusals
	blocks.Add(w.UnsavedProblems(txn.Everywhere)...)

	// A problem with no path blocks every change.
	blocked := map[content.Path]bool{"": w.Tx.Session.ReadOnly()}
	for _, p := range blocks {
		blocked[p.Path] = true
	}
	allBlocked := blocked[""]
	// A record that only goes along with a move or a delete blocks that draft.
	for _, outcome := range plan.Outcomes {
		if outcome.Draft == nil && outcome.Carrier != nil && blocked[outcome.Path()] {
			blocked[outcome.Carrier.Draft.Path()] = true
		}
	}
	for d, offer := range offers {
		outcome := plan.OutcomeOf(d)
		offer.Publish = !allBlocked && !blocked[d.Path()] && !blocked[outcome.Path()] && !outcome.Blocked()
	}

	// A held draft is published only by name.
	isHeld := func(d *draft.Draft) bool { return w.Review(d).Status.Held() }
	whole = len(blocks) == 0 && !allBlocked && !slices.ContainsFunc(w.State.Drafts, isHeld)
	return w.Tx.Redact(blocks).Sorted(), whole
}
