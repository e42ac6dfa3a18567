package workspace

import (
	"context"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
)

// A ReviewStep is one step of the workflow.
type ReviewStep string

// The steps. All but Approve are names for actions of Save.
const (
	Submit   ReviewStep = "submit"
	Approve  ReviewStep = "approve"
	Reject   ReviewStep = "reject"
	Withdraw ReviewStep = "withdraw"
	Ready    ReviewStep = "ready"
	Schedule ReviewStep = "schedule"
)

// Review takes drafts through one step of the workflow.
type Review struct {
	Scope
	// Records chooses the drafts. None, or a folder, means those that the step applies to.
	Records []Selector `json:"records,omitempty"`
	Step    ReviewStep `json:"step"`
	// Message is a comment that is kept with the version.
	Message string `json:"message,omitempty"`
	// At is the time for Schedule: RFC 3339, "2027-03-01 09:00" or "+2h".
	At When `json:"at,omitempty"`
	// Expect refuses the step if the changes no longer have this digest.
	Expect Digest `json:"expect,omitempty"`
}

// Run takes the step.
func (r Review) Run(ctx context.Context, s Session) (EditResult, error) {
	step, err := r.step()
	if err != nil {
		return EditResult{}, problem.From(err)
	}
	return write(ctx, s, func(op *operation) (EditResult, error) {
		b, err := op.openWorkspace(r.Workspace)
		if err != nil {
			return EditResult{}, err
		}
		chosen, err := b.choose(r.Scope, r.Records)
		if err != nil {
			return EditResult{}, err
		}
		if refusal := b.expect(r.Expect, chosen.drafts); refusal != nil {
			return EditResult{}, refusal
		}
		op.warn(b.unsavedProblems(chosen.covers)...)
		var edits []*edit.Edit
		for _, d := range concerned(b, r.asked(), chosen) {
			if !b.Live.Policy.TypeOf(d.Path()).Versioned && d.Version == "" {
				_, err := status.Next(status.Save{From: status.Published, Action: step.Action, At: r.At != "", Unversioned: true})
				return EditResult{}, problem.From(err)
			}
			edits = append(edits, &edit.Edit{From: d, To: d.Work, Step: step})
		}
		return b.save(edits...)
	})
}

// asked returns the step that is meant: to be ready at a time is to be scheduled.
func (r Review) asked() ReviewStep {
	if r.Step == Ready && r.At != "" {
		return Schedule
	}
	return r.Step
}

func (r Review) step() (edit.Step, error) {
	if !slices.Contains([]ReviewStep{Submit, Approve, Reject, Withdraw, Ready, Schedule}, r.Step) {
		return edit.Step{}, problem.New(problem.Usage, "there is no step %q", r.Step).Try("use submit, approve, reject, withdraw, ready or schedule")
	}
	if r.Step != Approve {
		return newStep(Action(r.Step), r.At, r.Message, status.Save{From: status.Draft})
	}
	if r.At != "" {
		return edit.Step{}, problem.New(problem.Usage, "--at goes only with the actions schedule and check-in, not approve").
			Try("approve it now, then run: stet schedule --at TIME")
	}
	return edit.Step{Action: status.Default, Approve: true, Keep: true, Message: r.Message}, nil
}

// newStep reads a save's action and time, and refuses what does not go together with flags.
func newStep(name Action, at When, message string, flags status.Save) (step edit.Step, err error) {
	if step.Action, err = status.ParseAction(string(name)); err != nil {
		return step, err
	}
	flags.Action, flags.At = step.Action, at != ""
	if _, err = status.Next(flags); err != nil {
		return step, err
	}
	if step.Message, step.Keep, step.ForceNew = message, true, flags.ForceNew; at != "" {
		step.At, err = when.Parse(string(at), time.Now())
		step.Group = draft.NewVersion()
	}
	return step, err
}

// concerned returns the records that a step is taken on: those named one by
// one, and of the other chosen drafts those that it means something to.
func concerned(b *branch, step ReviewStep, chosen choice) []*draft.Draft {
	var named, due, undone []*draft.Draft
	for path := range chosen.named {
		if d := b.DraftAt(path); d != nil && d.Version == "" {
			named = append(named, d)
		}
	}
	for _, d := range b.shown(chosen.drafts) {
		applies, done := bearsOn(b, step, b.review(d))
		switch {
		case chosen.named[d.Path()]:
			named = append(named, d)
		case applies:
			due = append(due, d)
		case !done:
			undone = append(undone, d)
		}
	}
	if len(named)+len(due) == 0 {
		return undone // tried anyway, so that the user hears why not
	}
	return append(named, due...)
}

// bearsOn reports whether a step means something to a draft and, if not, whether the draft is past needing it.
func bearsOn(b *branch, step ReviewStep, review guard.Review) (applies, done bool) {
	s := review.Status
	switch step {
	case Submit:
		applies, done = s == status.Draft || s == status.Rejected || s == status.Scheduled && review.Current != nil, true
	case Approve:
		applies, done = b.op.guard.Awaited(review), s == status.Ready || s == status.Scheduled
	case Reject:
		submitted := s == status.InReview || s == status.Ready || s == status.Scheduled
		applies, done = submitted && b.op.guard.Reviews(review), !submitted
	case Withdraw:
		applies, done = s != status.Draft, true
	case Ready:
		applies, done = s != status.Ready && s != status.Scheduled, true
	case Schedule:
		applies = true
	}
	return applies, done
}
