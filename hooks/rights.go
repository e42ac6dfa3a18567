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
	adminOnly := r.schemas.AdminOnly(plan.Live.Tree)
	for _, outcome := range plan.Outcomes {
		if adminOnly(outcome.From()) || adminOnly(outcome.Path()) {
			list.Add(g.NeedAdmin(outcome.Path(), "publish the policy or a schema")...)
		}
		list.Add(guard.NeedAdminForCode(g, outcome.From(), outcome.Path())...)
		if outcome.Draft != nil {
			list.Add(g.NeedMounts(workspace, outcome.Draft.Base.Path, outcome.Draft.Work.Path)...)
		}
		result := plan.Live.Describe(outcome.Result.Path, outcome.Result.File)
		list.Add(checkAccess(ctx, plan, g, outcome, result)...)
		list.Add(checkPublishRight(ctx, plan, g, m, outcome, result)...)
	}
	return list
}

// checkPublishRight asks for publish, or the right that a handler chose in its
// place, both where the record is and where it goes. result is nil if it is deleted.
func checkPublishRight(ctx context.Context, plan *merge.Plan, g guard.Guard, m Merge, outcome *merge.Outcome, result *index.Entry) Problems {
	path := outcome.Path()
	right := cmp.Or(m.Rights[path], acl.Publish)
	if plan.State.Name == content.Live {
		// A rollback or a revert is a publish in full. Any other edit in place needs only its own right.
		republishes := m.Reviewed && plan.Live.Policy.TypeOf(path).Versioned
		if !republishes {
			return slices.Concat(g.Need(right, cmp.Or(outcome.From(), path), path), g.Need(right, path, path))
		}
	}
	p := guard.Publication{Workspace: plan.State.Name, Live: outcome.From(), Result: outcome.Result.Path, Shown: path, Right: right}
	if p.Live == "" && p.Result == "" {
		p.Result = plan.LivePlace(outcome.Draft) // it is on neither side, so ask where it would be
	}
	if result != nil && result.Page {
		p.Page = true
		p.Access = result.Access
	}
	return withMovedPages(ctx, plan, g, outcome).NeedToPublish(p)
}

// withMovedPages returns the guard for a record whose page moves: a page takes
// its live grants with it, so they count at the place where the merge puts it.
func withMovedPages(ctx context.Context, plan *merge.Plan, g guard.Guard, outcome *merge.Outcome) guard.Guard {
	g = withMovedPagesAbove(ctx, plan, g, outcome.Result.Path)
	if original := plan.Live.Policy.Names.OriginalPlace(outcome.Result.Path); original != outcome.Result.Path {
		g = withMovedPagesAbove(ctx, plan, g, original)
	}
	return g
}

func withMovedPagesAbove(ctx context.Context, plan *merge.Plan, g guard.Guard, path content.Path) guard.Guard {
	for page := path.Dir(); page != "" && !plan.Live.IsFolder(page); page = page.Dir() {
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
func checkAccess(ctx context.Context, plan *merge.Plan, g guard.Guard, outcome *merge.Outcome, result *index.Entry) Problems {
	var before, after *acl.Access
	if outcome.Live != nil {
		before = outcome.Live.Access
	}
	if result != nil {
		after = result.Access
	} else if outcome.Live == nil || !plan.Result(ctx).IsFolder(outcome.From().Dir()) {
		return nil // the grants go with all that they covered
	}
	if outcome.Blocked() || guard.SameAccess(before, after) {
		return nil
	}
	place := cmp.Or(outcome.From(), outcome.Path())
	list := g.Need(acl.Permissions, place, outcome.Path())
	if outcome.Draft != nil {
		for _, author := range outcome.Draft.AccessBy {
			list.Add(g.As(author).Need(acl.Permissions, place, outcome.Path())...)
		}
	}
	return list
}
