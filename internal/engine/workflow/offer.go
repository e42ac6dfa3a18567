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

// Offers works out the offers.
func Offers(ctx context.Context, s txn.Session, r OffersRequest) (OffersResult, error) {
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (OffersResult, error) {
		if w.IsLive() {
			return OffersResult{}, w.Tx.NeedWorkspace()
		}
		plan, err := w.Plan()
		if err != nil {
			return OffersResult{}, err
		}
		drafts, offers := w.Shown(w.State.Drafts), map[*draft.Draft]*Offer{}
		result := OffersResult{
			Workspace: report.SummaryOf(w), Live: w.Live.Commit, Digest: draft.DigestOf(drafts), Changes: make([]Offer, len(drafts)),
			Kept: report.KeptIn(w, plan), Swept: report.SweptIn(w, plan), Conflicts: report.ConflictsIn(w, plan),
		}
		for i, d := range drafts {
			result.Changes[i].Change = report.ChangeWith(w, d, nil)
			offers[d] = &result.Changes[i]
			report.WarnOfSchedule(w, d)
		}
		if !w.Guest {
			result.Blocks, result.Whole = offerPublish(w, plan, offers)
		}
		if err := offerSteps(w, drafts, offers); err != nil || w.Guest {
			return result, err
		}
		return result, offerSides(w, plan, offers)
	})
}

func offerSteps(w *txn.Workspace, drafts []*draft.Draft, offers map[*draft.Draft]*Offer) error {
	if w.Tx.Session.ReadOnly() {
		return nil
	}
	for _, name := range []ReviewStep{Submit, Approve, Reject, Withdraw, Schedule} {
		r := ReviewRequest{Step: name}
		if name == Schedule {
			r.At = request.When(w.Tx.Now.Add(time.Hour).Format(time.RFC3339)) // any time to come is judged alike
		}
		step, err := r.step()
		if err != nil {
			return err
		}
		var edits []*edit.Edit
		for _, d := range drafts {
			review := w.Review(d)
			// Where no stage applies, whoever may approve may also turn it down.
			if applies, _ := bearsOn(w, name, review); applies || name == Reject && w.Tx.Guard.Awaited(review) {
				edits = append(edits, &edit.Edit{From: d, To: d.Work, Step: step})
			}
		}
		if err := tryOut(w, edits); err != nil {
			return err
		}
		for _, e := range edit.Accepted(edits) {
			offer := offers[e.From]
			offer.Steps = append(offer.Steps, name)
		}
	}
	return nil
}

// tryOut gives edits the problems that saving them would find, and saves nothing.
func tryOut(w *txn.Workspace, edits []*edit.Edit) error {
	if len(edits) == 0 {
		return nil
	}
	ed := save.Editor(w, w.Tx.Guard.User)
	all, err := ed.Prepare(slices.Clone(edits))
	if err == nil {
		_, err = ed.Check(all)
	}
	return err
}

// offerPublish offers the changes that the pre-merge hook has nothing against.
func offerPublish(w *txn.Workspace, plan *merge.Plan, offers map[*draft.Draft]*Offer) (blocks problem.List, whole bool) {
	m := w.Tx.HookInput(plan)
	m.Named = true
	blocks, _ = w.Tx.Site.Hooks.PreMerge(w.Tx.Ctx, m)
	blocks.Add(w.UnsavedProblems(txn.Everywhere)...)
	blocked := map[content.Path]bool{"": w.Tx.Session.ReadOnly()}
	for _, p := range blocks {
		blocked[p.Path] = true
	}
	for _, step := range plan.Steps {
		if step.Draft == nil && step.Carrier != nil && blocked[step.Path()] {
			blocked[step.Carrier.Draft.Path()] = true
		}
	}
	held := false
	for _, d := range w.State.Drafts {
		if offer, step := offers[d], plan.Step(d); offer != nil {
			offer.Publish = !blocked[""] && !blocked[d.Path()] && !blocked[step.Path()] && !step.Blocked()
		}
		held = held || w.Review(d).Status.Held()
	}
	return w.Tx.Redact(blocks).Sorted(), len(blocks) == 0 && !blocked[""] && !held
}
