package hooks

import (
	"context"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/repo"
)

// A Plan is a merge that has been worked out but is not live. Only package workspace can make one.
type Plan = merge.Sealed

// A Merge is a publish as the pre-merge hook sees it.
type Merge struct {
	Plan  Plan
	Actor acl.User
	// Named says that the actor chose the records, rather than the whole workspace.
	Named bool
	// Reviewed marks an edit in place that only brings back what passed review before.
	Reviewed bool
	// Rights holds, by path, what a handler asked for instead of publish.
	Rights map[acl.Path]acl.Right
	// Name names a path in a message, unless the actor may not read it.
	Name   func(acl.Path) string
	DryRun bool
	// Store writes the result as a commit that no ref names, for the operator's
	// pre-merge to read. If it is nil, only the built-in checks run.
	Store func() (repo.Hash, error)
}

// PreMerge lists everything that keeps a merge from going live. Rights and
// stages come from live's policy, never the workspace's.
func (r *Runner) PreMerge(ctx context.Context, m Merge) (refusals, warnings Problems) {
	plan := merge.Unseal(m.Plan)
	g := guard.New(plan.Live, m.Actor)
	found := r.checkContent(ctx, plan, m.Name)
	refusals = slices.Concat(
		plan.Problems(m.Name),
		r.checkRights(ctx, plan, g, m),
		checkStages(plan, g, m),
		found.Added,
	)
	warnings = slices.Concat(found.Existing, warnCloners(ctx, plan), warnLeftBehind(ctx, plan))
	if err := plan.Live.Err(); err != nil {
		return problem.From(err), nil
	}
	if len(refusals) > 0 || m.Store == nil {
		return refusals, warnings
	}
	said, err := r.askOperator(ctx, plan, m)
	return problem.From(err), append(warnings, said.warnings(preMerge)...)
}

// checkContent checks syntax, schemas, IDs, unique fields and references in the merged result.
func (r *Runner) checkContent(ctx context.Context, plan *merge.Plan, name merge.Namer) check.Findings {
	var changes []check.Change
	for _, step := range plan.Steps {
		if !step.Blocked() && !step.Idle() {
			changes = append(changes, check.Change{From: step.From(), To: step.Result.Path})
		}
	}
	checker := check.Checker{Schemas: r.schemas, Name: name, Pending: func(id ID) content.Path {
		for _, d := range plan.State.Keyed(content.Key{ID: id}) {
			if plan.Step(d) == nil && !d.Work.IsZero() {
				return d.Work.Path
			}
		}
		return ""
	}}
	return checker.Changes(ctx, plan.Live, plan.Result(ctx), changes)
}

func (r *Runner) askOperator(ctx context.Context, plan *merge.Plan, m Merge) (reply, error) {
	program, err := r.find(preMerge)
	if program == nil || !plan.MovesLive() {
		return reply{}, err
	}
	in := input{Workspace: plan.State.Name, Actor: m.Actor, DryRun: m.DryRun, Live: plan.Live.Commit}
	if in.Commit, err = m.Store(); err != nil {
		return reply{}, err
	}
	for _, step := range plan.Steps {
		if !step.Idle() {
			in.Changes = append(in.Changes, change{ID: step.Key.ID, Lang: step.Key.Lang, Path: step.Path(), From: step.MovedFrom(), Change: step.Kind()})
		}
	}
	return program.ask(ctx, in)
}
