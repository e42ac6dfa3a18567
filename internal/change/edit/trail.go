package edit

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// noteStep adds the edit's step, and its comment if it has one, to the trail of d.
func noteStep(ed *Editor, e *Edit, d *draft.Draft) {
	step := draft.Step{User: ed.Guard.User, Time: ed.Now, Action: trailAction(e)}
	if e.Step.Message != "" {
		action := cmp.Or(e.Step.Action, status.Default)
		if e.Step.Approve {
			action = status.Approve
		}
		d.Comments = append(d.Comments, draft.Comment{User: step.User, Time: step.Time, Action: string(action), Text: e.Step.Message})
		step.Comment = len(d.Comments)
	} else if !isNews(e, d, step) {
		return
	}
	if step.IsVerdict() {
		step.Saw = d.Work
		if stage := e.review.Current; stage != nil {
			step.Stage = stage.Name
		}
	}
	d.AddStep(step)
}

// trailAction returns what a trail calls the edit.
func trailAction(e *Edit) status.Action {
	action := cmp.Or(e.Step.Action, status.Default)
	onlyEdits := action == status.CheckOut && !e.wasPastDraft()
	switch {
	case e.Step.Approve:
		return status.Approve
	case !e.Step.Accepts.IsZero():
		return draft.Accepted
	case e.bringsBack():
		return draft.Restored
	case action == status.Default || onlyEdits:
		return draft.Edited
	}
	return action
}

// isNews reports whether a step with no comment belongs in the trail. Edits do once
// the review has begun, and then a run of them by one user is one step.
func isNews(e *Edit, d *draft.Draft, step draft.Step) bool {
	if step.Action != draft.Edited && step.Action != draft.Restored {
		return true
	}
	if len(d.Trail) == 0 || !e.Changes() {
		return false
	}
	last := d.Trail[len(d.Trail)-1]
	return last.Action != step.Action || last.User != step.User
}

// wasPastDraft reports whether the record had a draft that had been taken beyond the status draft.
func (e *Edit) wasPastDraft() bool {
	return e.review.Status.Pending() && e.review.Status != status.Draft
}

// bringsBack reports whether the edit makes a dropped draft again, for a record that has none.
func (e *Edit) bringsBack() bool {
	hasDraft := e.From != nil && e.From.Version != ""
	return e.Step.Dropped != nil && !hasDraft
}

// carryComments gives d the comments that the edit brings back, or has changed.
func carryComments(e *Edit, d *draft.Draft) {
	if e.bringsBack() {
		d.Comments = slices.Clone(e.Step.Dropped.Comments)
		d.Trail = slices.Clone(e.Step.Dropped.Trail)
		d.Discussion = e.Step.Dropped.Discussion
	}
	d.Discussion = cmp.Or(e.Step.Accepts, d.Discussion)
}

// noteSharedComment marks a comment that the edits give for several records. It may
// speak of any of them, so only those who may read them all are shown it.
func noteSharedComment(ed *Editor, edits []*Edit) error {
	commented := slices.DeleteFunc(slices.Clone(edits), func(e *Edit) bool { return e.Step.Message == "" || e.Draft == nil })
	if len(commented) < 2 {
		return nil
	}
	mentions := make([]draft.Mention, len(commented))
	for i, e := range commented {
		mentions[i] = draft.Mention{ID: e.Draft.ID, Lang: e.Draft.Lang, Place: e.Path()}
		if e.From != nil {
			mentions[i].Place = ed.LivePlace(e.From)
		}
	}
	data, err := record.Encode(mentions)
	if err != nil {
		return err
	}
	blob := ed.Batch.AddBlob(data)
	for _, e := range commented {
		markShared(e.Draft, blob)
	}
	return nil
}

// markShared marks the step that was just added to d.
func markShared(d *draft.Draft, mentions repo.Hash) {
	if last := len(d.Trail) - 1; last >= 0 && d.Trail[last].Comment != 0 {
		d.Trail[last].SharedBy = mentions
	}
}
