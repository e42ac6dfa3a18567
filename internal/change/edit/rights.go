package edit

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// needRights lists the rights that the user lacks for one edit. next is the workspace after all the edits.
func needRights(ed *Editor, e *Edit, next *merge.Sides) problem.List {
	user := ed.Guard
	var list problem.List

	// A reviewer whom a stage names need not be a member of the workspace.
	reviewing := e.Step.Approve || rejectsAsReviewer(user, e)
	if !reviewing || !user.IsNamedReviewer(e.review) {
		list.Add(user.NeedMembership(ed.State.Name)...)
	}
	if e.Step.Approve {
		list.Add(user.NeedToApprove(e.review)...)
		// An approval needs no right, unless an event handler asked for one.
		if e.Right != "" {
			list.Add(user.Need(e.Right, ed.LivePlace(e.From), e.Path())...)
		}
		return list
	}
	// A draft that its author may no longer read would otherwise block their workspace for good.
	discardsOwn := e.Drop && e.Right == acl.Edit && slices.Contains(e.From.Authors, user.User)
	if user.IsAdmin() || reviewing || discardsOwn {
		return list
	}

	if e.Changes() && !e.Drop {
		list.Add(user.NeedMounts(ed.State.Name, e.before().Path, e.To.Path)...)
		list.Add(guard.NeedAdminForCode(user, e.before().Path, e.To.Path)...)
	}
	if e.Changes() && touchesPolicy(ed, e) {
		list.Add(user.NeedAdmin(e.Path(), "change the policy or a schema")...)
	}

	// Rights are those of the record's place on live, so that no draft can grant any.
	place := next.LiveFolder(e.Path().Dir()).Join(e.Path().Name())
	if e.From != nil {
		place = ed.LivePlace(e.From)
		if !user.Allows(acl.Read, place) || user.HiddenByDeletedPage(ed.Sides, e.From.Path()) {
			list.Add(user.Lacks(acl.Read, e.From.Path()))
		}
	}
	if changesAccess(ed, e) {
		list.Add(user.Need(acl.Permissions, place, e.Path())...)
	}
	switch {
	case e.Deletes():
		list.Add(needToDelete(ed, e, place)...)
	case e.Moves():
		list.Add(needToMove(ed, e, place, next)...)
	case e.Right == acl.Edit && e.From != nil:
		list.Add(needToEdit(ed, e, place)...)
	default:
		list.Add(user.Need(e.Right, place, e.Path())...)
	}

	// To schedule a version, or to change a scheduled one, decides what goes live.
	decidesPublish := slices.Contains(e.Transition.Rights, acl.Publish) || e.Transition.From == status.Scheduled
	if decidesPublish && !ed.inPlace() {
		list.Add(needToPublish(ed, e, place)...)
	}
	return list
}

// rejectsAsReviewer reports whether the edit is only a rejection, by one of the
// draft's reviewers, for which no event handler has asked for another right.
func rejectsAsReviewer(user guard.Guard, e *Edit) bool {
	return e.Step.Action == status.Reject && !e.Changes() && e.Right == acl.Edit && user.IsCurrentReviewer(e.review)
}

func touchesPolicy(ed *Editor, e *Edit) bool {
	return ed.AdminOnly(e.before().Path) || ed.AdminOnly(e.To.Path)
}

func needToEdit(ed *Editor, e *Edit, place content.Path) problem.List {
	page, access := ed.DraftAccess(e.From)
	if ed.Guard.AllowsDraft(acl.Edit, place, page, access) {
		return nil
	}
	return problem.List{ed.Guard.Lacks(acl.Edit, e.From.Path())}
}

func needToPublish(ed *Editor, e *Edit, place content.Path) problem.List {
	p := guard.Publication{Workspace: ed.State.Name, Result: place, Shown: e.Path(), Right: cmp.Or(e.PublishRight, acl.Publish)}
	if e.From == nil {
		return ed.Guard.NeedToPublish(p)
	}
	if live := ed.Counterpart(e.From); live != nil {
		p.Live = live.Path
	}
	p.Page, p.Access = ed.DraftAccess(e.From)
	if e.Draft != nil && e.Draft.Kind() == draft.Moved {
		p.Result = e.Draft.Work.Path
	}
	return ed.Guard.NeedToPublish(p)
}
