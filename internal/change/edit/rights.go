package edit

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// needRights lists the rights that the user lacks for one edit.
func (ed *Editor) needRights(e *Edit, next *merge.Sides) problem.List {
	g, shown := ed.Guard, e.Path()
	reviewing := e.Step.Approve || e.Step.Action == status.Reject && !e.Changes() && e.Right == acl.Edit && g.Reviews(e.review)
	var list problem.List
	if !reviewing || !g.Named(e.review) {
		list.Add(g.NeedMembership(ed.State.Name)...)
	}
	if e.Step.Approve {
		return slices.Concat(list, g.NeedToApprove(e.review), ed.needRaised(e))
	}
	if g.IsAdmin() || reviewing {
		return list
	}
	if e.Changes() && !e.Drop {
		list.Add(g.NeedMounts(ed.State.Name, e.was().Path, e.To.Path)...)
	}
	if e.Changes() && (ed.AdminOnly(e.was().Path) || ed.AdminOnly(e.To.Path)) {
		list.Add(g.NeedAdmin(shown, "change the policy or a schema")...)
	}
	place := next.LiveFolder(shown.Dir()).Join(shown.Name())
	if e.From != nil {
		place = ed.LivePlace(e.From)
		if !g.Allows(acl.Read, place) || g.ShutOut(ed.Sides, e.From.Path()) {
			list.Add(g.Lacks(acl.Read, e.From.Path()))
		}
	}
	if ed.changesAccess(e) {
		list.Add(g.Need(acl.Permissions, place, shown)...)
	}
	switch {
	case e.Deletes():
		list.Add(ed.needToDelete(e, place)...)
	case e.Moves():
		list.Add(ed.needToMove(e, place, next)...)
	case e.Right == acl.Edit && e.From != nil:
		list.Add(ed.needToEdit(e, place)...)
	default:
		list.Add(g.Need(e.Right, place, shown)...)
	}
	if !ed.inPlace() && (slices.Contains(e.Transition.Rights, acl.Publish) || e.Transition.From == status.Scheduled) {
		list.Add(ed.needToPublish(e, place)...)
	}
	return list
}

// needRaised checks a right that a handler asked of an approver, who otherwise needs none.
func (ed *Editor) needRaised(e *Edit) problem.List {
	if e.Right == "" {
		return nil
	}
	return ed.Guard.Need(e.Right, ed.LivePlace(e.From), e.Path())
}

func (ed *Editor) needToEdit(e *Edit, place content.Path) problem.List {
	page, access := ed.DraftAccess(e.From)
	if ed.Guard.AllowsDraft(acl.Edit, place, page, access) {
		return nil
	}
	return problem.List{ed.Guard.Lacks(acl.Edit, e.From.Path())}
}

// DraftAccess returns a page record's own _access, merged with live's later changes to it.
func (ed *Editor) DraftAccess(d *draft.Draft) (page bool, access *acl.Access) {
	work, live := ed.Work.Describe(d.Work.Path, d.Work.File), ed.Counterpart(d)
	switch {
	case work == nil || !work.Page || work.Broken:
		return false, nil
	case live == nil:
		return true, work.Access
	case guard.SameAccess(work.Access, ed.access(d.Base)):
		return false, nil
	case guard.SameAccess(live.Access, ed.access(d.Base)):
		return true, work.Access
	}
	sides := record.Sides{Base: ed.Work.Data(d.Base.File), Ours: ed.Work.Data(work.File), Theirs: ed.Work.Data(live.File)}
	merged := work.File
	merged.Hash = ed.Batch.AddBlob(record.Merge(work.Path, sides, ed.Work.Limits, record.Choice{Take: record.Theirs}).Data)
	return true, ed.Work.Describe(work.Path, merged).Access
}

// needToPublish is for scheduling a version, and for any save of a scheduled one.
func (ed *Editor) needToPublish(e *Edit, place content.Path) problem.List {
	p := guard.Publication{Workspace: ed.State.Name, Result: place, Shown: e.Path(), Right: cmp.Or(e.PublishRight, acl.Publish)}
	if e.From == nil {
		return ed.Guard.NeedToPublish(p)
	}
	if live := ed.Counterpart(e.From); live != nil {
		p.Live = live.Path
	}
	if p.Page, p.Access = ed.DraftAccess(e.From); e.Draft != nil && e.Draft.Kind() == draft.Moved {
		p.Result = e.Draft.Work.Path
	}
	return ed.Guard.NeedToPublish(p)
}
