package hooks

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/index"
)

// checkRights lists the rights that the publisher lacks. The author's create,
// move and delete were asked for when the draft was saved.
func (r *Runner) checkRights(ctx context.Context, plan *merge.Plan, g guard.Guard, m Merge) Problems {
	name := plan.State.Name
	list := g.NeedMembership(name)
	adminOnly := r.schemas.Rules(plan.Live.Tree)
	for _, step := range plan.Steps {
		shown, result := step.Path(), plan.Live.Describe(step.Result.Path, step.Result.File)
		right := cmp.Or(m.Rights[shown], acl.Publish)
		if adminOnly(step.From()) || adminOnly(shown) {
			list.Add(g.NeedAdmin(shown, "publish the policy or a schema")...)
		}
		if step.Draft != nil {
			list.Add(g.NeedMounts(name, step.Draft.Base.Path, step.Draft.Work.Path)...)
		}
		list.Add(checkAccess(ctx, plan, g, step, result)...)
		// A rollback or a revert is a publish in full. An edit in place was asked for its own right already.
		if name == content.Live && (!m.Reviewed || !plan.Live.Policy.TypeOf(shown).Versioned) {
			list.Add(g.Need(right, cmp.Or(step.From(), shown), shown)...)
			list.Add(g.Need(right, shown, shown)...)
			continue
		}
		p := guard.Publication{Workspace: name, Live: step.From(), Result: step.Result.Path, Shown: shown, Right: right}
		if p.Live == "" && p.Result == "" {
			p.Result = plan.LivePlace(step.Draft)
		}
		if result != nil && result.Page {
			p.Page, p.Access = true, result.Access
		}
		list.Add(withMovedPages(ctx, plan, g, step).NeedToPublish(p)...)
	}
	return list
}

// withMovedPages returns the guard for a record whose page moves: a page takes
// its live grants with it, so they count at the place where the merge puts it.
func withMovedPages(ctx context.Context, plan *merge.Plan, g guard.Guard, step *merge.Step) guard.Guard {
	for page := step.Result.Path.Dir(); page != "" && !plan.Live.IsFolder(page); page = page.Dir() {
		if plan.Result(ctx).Access(page) == nil {
			continue
		}
		if from := plan.LiveFolder(page); plan.Live.Access(from) != nil {
			g = g.WithMovedPage(page, plan.Live.Access(from))
		}
	}
	return g
}

// checkAccess asks for permissions of the publisher and of the authors of a changed _access.
func checkAccess(ctx context.Context, plan *merge.Plan, g guard.Guard, step *merge.Step, result *index.Entry) Problems {
	var before, after *acl.Access
	if step.Live != nil {
		before = step.Live.Access
	}
	if result != nil {
		after = result.Access
	} else if step.Live == nil || !plan.Result(ctx).IsFolder(step.From().Dir()) {
		return nil // the grants go with all that they covered
	}
	if step.Blocked() || guard.SameAccess(before, after) {
		return nil
	}
	place := cmp.Or(step.From(), step.Path())
	list := g.Need(acl.Permissions, place, step.Path())
	if step.Draft != nil {
		for _, author := range step.Draft.AccessBy {
			list.Add(g.As(author).Need(acl.Permissions, place, step.Path())...)
		}
	}
	return list
}
