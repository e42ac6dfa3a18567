package workspace

import (
	"context"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Offers lists a workspace's changes with what the user may do to each. It
// makes the checks of those requests, but asks no handler or operator's hook,
// so one of these may still refuse.
type Offers struct {
	Scope
}

// An OffersResult is a workspace at one moment, and the digest of its changes.
type OffersResult struct {
	Report
	Workspace Summary `json:"workspace"`
	// Live is the commit that the conflicts are with.
	Live   repo.Hash `json:"live"`
	Digest Digest    `json:"digest"`
	// Changes lack their Fields, which Diff has.
	Changes   []Offer    `json:"changes"`
	Kept      []Kept     `json:"kept"`
	Swept     []Swept    `json:"swept"`
	Conflicts []Conflict `json:"conflicts"`
	// Blocks is what would refuse the user's publish of all these changes by name.
	Blocks Problems `json:"blocks"`
	// Whole says that the user may publish the workspace without naming records.
	Whole bool `json:"whole"`
}

// An Offer is a change and what the user may do to it.
type Offer struct {
	Change
	// Steps are the useful ones among Submit, Approve, Reject, Withdraw and Schedule.
	Steps   []ReviewStep `json:"steps"`
	Publish bool         `json:"publish"`
	// Sides are those that Resolve would take, if the change conflicts with live.
	Sides []Side `json:"sides"`
}

// Run works out the offers.
func (r Offers) Run(ctx context.Context, s Session) (OffersResult, error) {
	return readIn(ctx, s, r.Workspace, func(b *branch) (OffersResult, error) {
		if b.isLive() {
			return OffersResult{}, b.op.needWorkspace()
		}
		plan, err := b.plan()
		if err != nil {
			return OffersResult{}, err
		}
		drafts, offers := b.shown(b.State.Drafts), map[*draft.Draft]*Offer{}
		result := OffersResult{
			Workspace: b.summary(), Live: b.Live.Commit, Digest: draft.DigestOf(drafts), Changes: make([]Offer, len(drafts)),
			Kept: b.kept(plan), Swept: b.swept(plan), Conflicts: b.conflicts(plan),
		}
		for i, d := range drafts {
			result.Changes[i].Change = b.describeAs(d, nil)
			offers[d] = &result.Changes[i]
			warnOfSchedule(b, d)
		}
		if !b.guest {
			result.Blocks, result.Whole = offerPublish(b, plan, offers)
		}
		if err := offerSteps(b, drafts, offers); err != nil || b.guest {
			return result, err
		}
		return result, offerSides(b, plan, offers)
	})
}

// readOnly reports whether every write of the session is refused.
func (s Session) readOnly() bool { return s.preview != "" || s.site.settings.Primary != "" }

func offerSteps(b *branch, drafts []*draft.Draft, offers map[*draft.Draft]*Offer) error {
	if b.op.session.readOnly() {
		return nil
	}
	for _, name := range []ReviewStep{Submit, Approve, Reject, Withdraw, Schedule} {
		request := Review{Step: name}
		if name == Schedule {
			request.At = When(b.op.now.Add(time.Hour).Format(time.RFC3339)) // any time to come is judged alike
		}
		step, err := request.step()
		if err != nil {
			return err
		}
		var edits []*edit.Edit
		for _, d := range drafts {
			review := b.review(d)
			// Where no stage applies, whoever may approve may also turn it down.
			if applies, _ := bearsOn(b, name, review); applies || name == Reject && b.op.guard.Awaited(review) {
				edits = append(edits, &edit.Edit{From: d, To: d.Work, Step: step})
			}
		}
		if err := tryOut(b, edits); err != nil {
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
func tryOut(b *branch, edits []*edit.Edit) error {
	if len(edits) == 0 {
		return nil
	}
	ed := b.editor(b.op.guard.User)
	all, err := ed.Prepare(slices.Clone(edits))
	if err == nil {
		_, err = ed.Check(all)
	}
	return err
}

// offerPublish offers the changes that the pre-merge hook has nothing against.
func offerPublish(b *branch, plan *merge.Plan, offers map[*draft.Draft]*Offer) (blocks Problems, whole bool) {
	m := b.op.merge(plan)
	m.Named = true
	blocks, _ = b.op.site.hooks.PreMerge(b.op.ctx, m)
	blocks.Add(b.unsavedProblems(everywhere)...)
	blocked := map[Path]bool{"": b.op.session.readOnly()}
	for _, p := range blocks {
		blocked[p.Path] = true
	}
	for _, step := range plan.Steps {
		if step.Draft == nil && step.Carrier != nil && blocked[step.Path()] {
			blocked[step.Carrier.Draft.Path()] = true
		}
	}
	held := false
	for _, d := range b.State.Drafts {
		if offer, step := offers[d], plan.Step(d); offer != nil {
			offer.Publish = !blocked[""] && !blocked[d.Path()] && !blocked[step.Path()] && !step.Blocked()
		}
		held = held || b.review(d).Status.Held()
	}
	return b.op.redact(blocks).Sorted(), len(blocks) == 0 && !blocked[""] && !held
}
