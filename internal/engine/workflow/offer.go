package workflow

import (
	"context"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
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
			offers[d] = &result.Changes[i]
			report.WarnOfSchedule(w, d)
		}

		w.Tx.Warn(report.Losses(w, plan)...)

		// A guest may review, but neither publish nor resolve.
		if !w.Guest {
			result.Blocks, result.Whole = offerPublish(w, plan, offers)
		}
		if s.ReadOnly() {
			return result, nil
		}
		if err := offerSteps(w, drafts, offers); err != nil {
			return result, err
		}
		if w.Guest {
			return result, nil
		}
		return result, offerSides(w, plan, offers)
	})
}

// offerSteps offers the steps of the workflow that the user could take on each draft.
func offerSteps(w *txn.Workspace, drafts []*draft.Draft, offers offersByDraft) error {
	for _, name := range []ReviewStep{Submit, Approve, Reject, Withdraw, Schedule} {
		var at request.When
		if name == Schedule {
			at = request.When(w.Tx.Now.Add(time.Hour).Format(time.RFC3339)) // any time to come is judged alike
		}
		step, err := editStep(name, at, "")
		if err != nil {
			return err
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
			return err
		}
		for _, e := range edit.Accepted(edits) {
			offer := offers[e.From]
			offer.Steps = append(offer.Steps, name)
		}
	}
	return nil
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

// offerPublish offers the changes that the pre-merge hook has nothing against.
// It returns what blocks the others, and whether the workspace can be published as a whole.
func offerPublish(w *txn.Workspace, plan *merge.Plan, offers offersByDraft) (blocks problem.List, whole bool) {
	input := w.Tx.HookInput(plan)
	input.Named = true
	blocks, _ = w.Tx.Site.Hooks.PreMerge(w.Tx.Ctx, input)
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
