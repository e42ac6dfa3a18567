package workflow

import (
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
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

// ReviewRequest has the fields of workspace.Review, which documents them.
type ReviewRequest struct {
	request.Scope
	Records []request.Selector
	Step    ReviewStep
	Message string
	At      request.When
	Expect  content.Digest
}

// Review takes the step.
func Review(ctx context.Context, s txn.Session, r ReviewRequest) (report.Edit, error) {
	step, err := r.step()
	if err != nil {
		return report.Edit{}, problem.From(err)
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		w, err := save.OpenWorkspace(tx, r.Workspace)
		if err != nil {
			return report.Edit{}, err
		}
		chosen, err := lookup.Choose(w, r.Scope, r.Records)
		if err != nil {
			return report.Edit{}, err
		}
		if refusal := lookup.Expect(w, r.Expect, chosen.Drafts); refusal != nil {
			return report.Edit{}, refusal
		}
		tx.Warn(w.UnsavedProblems(chosen.Covers)...)
		var edits []*edit.Edit
		for _, d := range concerned(w, r.asked(), chosen) {
			if !w.Live.Policy.TypeOf(d.Path()).Versioned && d.Version == "" {
				_, err := status.Next(status.Save{From: status.Published, Action: step.Action, At: r.At != "", Unversioned: true})
				return report.Edit{}, problem.From(err)
			}
			edits = append(edits, &edit.Edit{From: d, To: d.Work, Step: step})
		}
		return save.Edits(w, edits...)
	})
}

// asked returns the step that is meant: to be ready at a time is to be scheduled.
func (r ReviewRequest) asked() ReviewStep {
	if r.Step == Ready && r.At != "" {
		return Schedule
	}
	return r.Step
}

func (r ReviewRequest) step() (edit.Step, error) {
	if !slices.Contains([]ReviewStep{Submit, Approve, Reject, Withdraw, Ready, Schedule}, r.Step) {
		return edit.Step{}, problem.New(problem.Usage, "there is no step %q", r.Step).Try("use submit, approve, reject, withdraw, ready or schedule")
	}
	if r.Step != Approve {
		return save.NewStep(status.Action(r.Step), r.At, r.Message, status.Save{From: status.Draft})
	}
	if r.At != "" {
		return edit.Step{}, problem.New(problem.Usage, "--at goes only with the actions schedule and check-in, not approve").
			Try("approve it now, then run: stet schedule --at TIME")
	}
	return edit.Step{Action: status.Default, Approve: true, Keep: true, Message: r.Message}, nil
}

// concerned returns the records that a step is taken on: those named one by
// one, and of the other chosen drafts those that it means something to.
func concerned(w *txn.Workspace, step ReviewStep, chosen lookup.Choice) []*draft.Draft {
	var named, due, undone []*draft.Draft
	for path := range chosen.Named {
		if d := w.DraftAt(path); d != nil && d.Version == "" {
			named = append(named, d)
		}
	}
	for _, d := range w.Shown(chosen.Drafts) {
		applies, done := bearsOn(w, step, w.Review(d))
		switch {
		case chosen.Named[d.Path()]:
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
func bearsOn(w *txn.Workspace, step ReviewStep, review guard.Review) (applies, done bool) {
	s := review.Status
	switch step {
	case Submit:
		applies, done = s == status.Draft || s == status.Rejected || s == status.Scheduled && review.Current != nil, true
	case Approve:
		applies, done = w.Tx.Guard.Awaited(review), s == status.Ready || s == status.Scheduled
	case Reject:
		submitted := s == status.InReview || s == status.Ready || s == status.Scheduled
		applies, done = submitted && w.Tx.Guard.Reviews(review), !submitted
	case Withdraw:
		applies, done = s != status.Draft, true
	case Ready:
		applies, done = s != status.Ready && s != status.Scheduled, true
	case Schedule:
		applies = true
	}
	return applies, done
}
