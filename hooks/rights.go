package hooks

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/index"
)

// checkRights lists the rights that the publisher lacks. The author's create,
// move and delete were asked for when the draft was saved.
func (r *Runner) checkRights(ctx context.Context, plan *merge.Plan, g guard.Guard, m Merge) Problems {
	workspace := plan.State.Name
	list := g.NeedMembership(workspace)
	adminOnly := r.schemas.Rules(plan.Live.Tree)
	for _, step := range plan.Steps {
		if adminOnly(step.From()) || adminOnly(step.Path()) {
			list.Add(g.NeedAdmin(step.Path(), "publish the policy or a schema")...)
		}
		if step.Draft != nil {
			list.Add(g.NeedMounts(workspace, step.Draft.Base.Path, step.Draft.Work.Path)...)
		}
		result := plan.Live.Describe(step.Result.Path, step.Result.File)
		list.Add(checkAccess(ctx, plan, g, step, result)...)
		list.Add(checkPublishRight(ctx, plan, g, m, step, result)...)
	}
	return list
}

// checkPublishRight asks for publish, or the right that a handler chose in its
// place, both where the record is and where it goes. result is nil if it is deleted.
func checkPublishRight(ctx context.Context, plan *merge.Plan, g guard.Guard, m Merge, step *merge.Step, result *index.Entry) Problems {
	path := step.Path()
	right := cmp.Or(m.Rights[path], acl.Publish)
	if plan.State.Name == content.Live {
		// A rollback or a revert is a publish in full. Any other edit in place needs only its own right.
		republishes := m.Reviewed && plan.Live.Policy.TypeOf(path).Versioned
		if !republishes {
			return slices.Concat(g.Need(right, cmp.Or(step.From(), path), path), g.Need(right, path, path))
		}
	}
	p := guard.Publication{Workspace: plan.State.Name, Live: step.From(), Result: step.Result.Path, Shown: path, Right: right}
	if p.Live == "" && p.Result == "" {
		p.Result = plan.LivePlace(step.Draft) // it is on neither side, so ask where it would be
	}
	if result != nil && result.Page {
		p.Page = true
		p.Access = result.Access
	}
	return withMovedPages(ctx, plan, g, step).NeedToPublish(p)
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

// checkAccess asks for the right permissions if _access changes: of the publisher,
// and of each author who changed it.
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
