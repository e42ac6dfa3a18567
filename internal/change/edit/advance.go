package edit

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
)

// advance works out the edit's transition and its next draft.
func (ed *Editor) advance(e *Edit, key content.Key) {
	if e.From != nil {
		e.review = ed.Guard.Review(e.From, ed.Places(e.From)...)
	}
	switch {
	case e.Drop:
		e.Right, e.Draft = acl.Edit, ed.afterDrop(e)
		e.Transition = status.Transition{From: e.review.Status, Before: []status.Event{status.Discarding}, After: []status.Event{status.Discarded}}
		return
	case e.Step.Approve:
		ed.approve(e)
		return
	}
	var err error
	if e.Transition, err = status.Next(ed.save(e, key)); err != nil {
		e.Problems.Add(problem.From(err)...)
		return
	}
	e.Right = e.Transition.Rights[0]
	if !ed.inPlace() && slices.Contains(e.Transition.Rights, acl.Publish) {
		e.PublishRight = acl.Publish
	}
	ed.nameTreeChange(e)
	d := ed.content(e, key)
	if d.Empty() && (!e.Step.Keep || d.Work.IsZero()) {
		return
	}
	ed.status(e, d)
	ed.warnOfOpenPage(e, d)
	if e.Draft = d; !ed.inPlace() {
		e.Transition.To = d.Status
	}
}

func (ed *Editor) save(e *Edit, key content.Key) status.Save {
	s := status.Save{From: e.review.Status, Action: e.Step.Action, ForceNew: e.Step.ForceNew, At: !e.Step.At.IsZero(), Translation: key.Lang != ""}
	if ed.inPlace() {
		s.Unversioned = !ed.Live.Policy.TypeOf(e.Path()).Versioned
		s.ForceCurrent = !s.Unversioned && e.From != nil && !ed.Undoing
	}
	return s
}

// nameTreeChange gives a move or a delete its own right and pair of events.
func (ed *Editor) nameTreeChange(e *Edit) {
	t := &e.Transition
	switch {
	case e.Deletes():
		e.Right, t.Before, t.After = acl.Delete, []status.Event{status.Deleting}, []status.Event{status.Deleted}
	case e.Moves():
		if e.Right = acl.Move; !e.rewrites {
			t.Before, t.After = nil, nil
		}
		t.Before, t.After = slices.Insert(t.Before, 0, status.Moving), slices.Insert(t.After, 0, status.Moved)
	case e.Base != nil && e.Base.IsZero():
		e.Right = acl.Create
	}
}

// content returns the next draft, with its status still to be set.
func (ed *Editor) content(e *Edit, key content.Key) *draft.Draft {
	d := &draft.Draft{}
	if e.From != nil {
		d = e.From.Clone()
	}
	if d.ID, d.Lang, d.Work = key.ID, key.Lang, e.To; e.Base != nil {
		live := ed.Counterpart(e.From)
		d.Base, d.OwnBase = *e.Base, !e.Base.IsZero() && (live == nil || live.File != e.Base.File)
	}
	if last := e.broughtBack(); !last.IsZero() {
		d.LastLive = last.File
	}
	if !d.Work.IsZero() {
		d.Under = ""
	} else if e.under != "" && d.Base.Path.Within(e.under) {
		d.Under = e.under
	}
	if e.Transition.NewVersion || d.Version == "" {
		d.Parent, d.Version, d.Comments = d.Version, draft.NewVersion(), nil
	}
	if e.Changes() || e.Transition.NewVersion {
		d.Authors, d.Time, d.Approvals = draft.WithUser(d.Authors, ed.Guard.User), ed.Now, nil
	}
	if ed.changesAccess(e) {
		d.AccessBy = draft.WithUser(d.AccessBy, ed.Guard.User)
	}
	for _, author := range e.Step.Authors {
		d.Authors = draft.WithUser(d.Authors, author)
	}
	d.Parent = cmp.Or(e.Step.Parent, d.Parent)
	return d
}

// broughtBack returns what live last had of a deleted record that the edit makes new again, or zero.
func (e *Edit) broughtBack() draft.Placed {
	switch {
	case !e.LastLive.IsZero():
		return draft.Placed{Path: e.To.Path, File: e.LastLive}
	case e.Step.Parent != "" && (e.From == nil || e.Base != nil && e.Base.IsZero()):
		return e.To // from the trash
	case e.Base != nil && e.Base.IsZero():
		return e.From.Base
	}
	return draft.Placed{}
}

func (ed *Editor) changesAccess(e *Edit) bool {
	if e.replaced {
		return !guard.SameAccess(ed.access(e.From.Base), nil)
	}
	if e.To.IsZero() || !e.Changes() {
		return false
	}
	was := cmp.Or(e.was(), e.Copies)
	if e.Base != nil {
		was = *e.Base
	} else if was.IsZero() && e.From != nil {
		was = e.From.Base
	}
	// A broken file grants nothing until it is mended, and is judged then.
	to := ed.Work.Describe(e.To.Path, e.To.File)
	if before := ed.Work.Describe(was.Path, was.File); before != nil && before.Broken && e.From != nil {
		was = e.From.Base
	}
	return !to.Broken && !guard.SameAccess(ed.access(was), to.Access)
}

// warnOfOpenPage is for a closed page that has never been live, such as a copy.
func (ed *Editor) warnOfOpenPage(e *Edit, d *draft.Draft) {
	if e.From != nil || !d.LastLive.IsZero() || ed.inPlace() {
		return
	}
	if access := ed.access(d.Work); access != nil && access.Isolated {
		e.Warnings.Add(problem.New(problem.Denied, "its inherit: false counts only once it is live; until then it is as open as the page above it").
			At(d.Path()).Try("keep it in a workspace whose members may all read it"))
	}
}

func (ed *Editor) access(p draft.Placed) *acl.Access {
	if e := ed.Work.Describe(p.Path, p.File); e != nil {
		return e.Access
	}
	return nil
}

// status takes the draft through the edit's step, as far as its stages allow.
func (ed *Editor) status(e *Edit, d *draft.Draft) {
	d.Status = e.Transition.To
	action := cmp.Or(e.Step.Action, status.Default)
	switch {
	case d.Status == status.Scheduled && action != status.Default:
		d.Schedule = &draft.Schedule{At: e.Step.At, User: ed.Guard.User, Digest: d.Digest(), Group: e.Step.Group, Message: e.Step.Message}
	case d.Status != status.Scheduled:
		d.Schedule = nil
	}
	switch {
	case action == status.RequestApproval && e.review.Status != status.InReview:
		d.Submitters, d.Approvals = draft.WithUser(d.Submitters, ed.Guard.User), nil
	case action == status.Reject || d.Status == status.Draft:
		d.Approvals = nil
	case action == status.Default && e.Changes():
		ed.restartReview(e, d)
	}
	if e.Step.Message != "" {
		d.Comments = append(d.Comments, draft.Comment{User: ed.Guard.User, Time: ed.Now, Action: string(action), Text: e.Step.Message})
	}
}

// restartReview puts an edited version back at its first stage. Without
// stages it keeps its status and its schedule.
func (ed *Editor) restartReview(e *Edit, d *draft.Draft) {
	if len(e.review.Stages)+len(ed.Live.Policy.StagesFor(d.Work.Path)) == 0 {
		if d.Schedule != nil {
			d.Schedule.Digest = d.Digest()
		}
		return
	}
	if d.Schedule != nil {
		e.Warnings.Add(problem.New(problem.Stage, "the edit cancelled the publish that was scheduled for %s", when.Format(d.Schedule.At)).
			At(d.Path()).Try("schedule it again once it is approved"))
	}
	if d.Schedule = nil; d.Status == status.Ready || d.Status == status.Scheduled {
		d.Status = status.InReview
	}
	if d.Status == status.InReview && len(d.Submitters) == 0 {
		d.Status = status.Draft
	}
}

// approve adds the user's approval at the current stage. The last one makes the version ready.
func (ed *Editor) approve(e *Edit) {
	d := e.From.Clone()
	if stage := e.review.Current; stage != nil {
		d.Approvals = append(d.Approvals, draft.Approval{Stage: stage.Name, User: ed.Guard.User, Digest: d.Digest(), Time: ed.Now})
	}
	if e.Step.Message != "" {
		d.Comments = append(d.Comments, draft.Comment{User: ed.Guard.User, Time: ed.Now, Action: "approve", Text: e.Step.Message})
	}
	t := status.Transition{From: e.review.Status, To: e.review.Status, Before: []status.Event{status.Approving}, After: []status.Event{status.Approved}}
	if ed.Guard.Review(d, ed.Places(e.From)...).Current == nil && t.To != status.Scheduled {
		t.To, t.Before, t.After = status.Ready, append(t.Before, status.CheckingIn), append(t.After, status.CheckedIn)
	}
	d.Status, e.Draft, e.Transition = t.To, d, t
}
