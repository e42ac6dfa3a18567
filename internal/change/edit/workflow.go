package edit

import (
	"cmp"

	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// takeStep sets the draft's status, schedule, approvals and trail from the edit's step.
func takeStep(ed *Editor, e *Edit, d *draft.Draft) {
	action := cmp.Or(e.Step.Action, status.Default)
	d.Status = e.Transition.To

	if d.Status != status.Scheduled {
		d.Schedule = nil
	} else if action != status.Default {
		d.Schedule = &draft.Schedule{At: e.Step.At, User: ed.Guard.User, Digest: d.Digest(), Group: e.Step.Group, Message: e.Step.Message}
	}

	startsReview := e.review.Status != status.InReview || e.changesUntil()
	switch {
	case action == status.RequestApproval && startsReview:
		d.Submitters = draft.WithUser(d.Submitters, ed.Guard.User)
		d.Approvals = nil
	case action == status.Reject || d.Status == status.Draft:
		d.Approvals = nil
	case action == status.Default && e.Changes():
		restartReview(ed, e, d)
	}

	noteStep(ed, e, d)
}

// restartReview puts an edited version back at its first stage. If no stage applies, the
// version keeps its status, and its schedule for as long as it is the same kind of change.
func restartReview(ed *Editor, e *Edit, d *draft.Draft) {
	underStage := len(e.review.Stages) > 0 || len(ed.Live.Policy.StagesFor(d.Work.Path)) > 0
	if !underStage {
		switch {
		case d.Schedule == nil:
		case d.Kind() == e.From.Kind():
			d.Schedule.Digest = d.Digest()
		default:
			d.Schedule = nil
			d.Status = status.Draft
		}
		return
	}
	d.Schedule = nil
	if d.Status == status.Ready || d.Status == status.Scheduled {
		d.Status = status.InReview
	}
	// It cannot be in review if nobody ever submitted it.
	if d.Status == status.InReview && len(d.Submitters) == 0 {
		d.Status = status.Draft
	}
}

// planApproval adds the user's approval at the current stage. The last one makes the version ready.
func planApproval(ed *Editor, e *Edit) {
	d := e.From.Clone()
	if stage := e.review.Current; stage != nil {
		d.Approvals = append(d.Approvals, draft.Approval{Stage: stage.Name, User: ed.Guard.User, Digest: d.Digest(), Time: ed.Now})
	}
	noteStep(ed, e, d)
	t := status.Transition{
		From:   e.review.Status,
		To:     e.review.Status,
		Before: []status.Event{status.Approving},
		After:  []status.Event{status.Approved},
	}
	passedAllStages := ed.Guard.Review(d, ed.Places(e.From)...).Current == nil
	if passedAllStages && t.To != status.Scheduled {
		t.To = status.Ready
		t.Before = append(t.Before, status.CheckingIn)
		t.After = append(t.After, status.CheckedIn)
	}
	d.Status = t.To
	e.Draft = d
	e.Transition = t
}
