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

// A Plan is a merge that has been worked out but is not live. Only Stet can make one.
//
// Deprecated: only Stet needs this. To refuse a publish, handle the event [Publishing].
type Plan = merge.Sealed

// A Merge is a publish as the pre-merge hook sees it.
//
// Deprecated: only Stet needs this. To refuse a publish, handle the event [Publishing].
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
	publisher := guard.New(plan.Live, m.Actor)
	faults := r.checkContent(ctx, plan, m.Name)

	// Every check runs, so that one refusal lists all there is to mend.
	refusals = slices.Concat(
		guard.PlanProblems(publisher, plan, m.Name), // conflicts with live
		r.checkRights(ctx, plan, publisher, m),
		checkStages(plan, publisher, m, faults.Added),
		checkPointers(plan),
		faults.Added,
	)
	warnings = slices.Concat(
		faults.Existing, // live has these already, so they stop nothing
		warnCloners(ctx, plan),
		warnStalePolicyPaths(ctx, plan),
		warnOfOpenedHistory(ctx, plan),
		warnOfSlips(ctx, plan, m),
	)
	// After a failed read, none of the above can be trusted.
	if err := plan.Live.Err(); err != nil {
		return problem.From(err), nil
	}
	if len(refusals) > 0 || m.Store == nil {
		return refusals, warnings
	}

	// The operator's program sees only what Stet itself would publish.
	reply, err := r.runPreMergeProgram(ctx, plan, m)
	return problem.From(err), append(warnings, reply.warnings(preMerge)...)
}

// checkContent checks syntax, schemas, IDs, unique fields and references in the merged result.
func (r *Runner) checkContent(ctx context.Context, plan *merge.Plan, name merge.Namer) check.Findings {
	var changes []check.Change
	for _, outcome := range plan.Outcomes {
		if !outcome.Blocked() && !outcome.Idle() {
			changes = append(changes, check.Change{From: outcome.From(), To: outcome.Result.Path})
		}
	}
	// A reference may be to a record whose draft was left out of this publish.
	leftOut := func(id ID) content.Path {
		for _, d := range plan.State.Keyed(content.Key{ID: id}) {
			if plan.OutcomeOf(d) == nil && !d.Work.IsZero() {
				return d.Work.Path
			}
		}
		return ""
	}
	checker := check.Checker{Schemas: r.schemas, Name: name, Pending: leftOut}
	return checker.Changes(ctx, plan.Live, plan.Result(ctx), changes)
}

// runPreMergeProgram runs the operator's pre-merge, if there is one and live would change.
func (r *Runner) runPreMergeProgram(ctx context.Context, plan *merge.Plan, m Merge) (reply, error) {
	program, err := r.findProgram(preMerge)
	if program == nil || !plan.MovesLive() {
		return reply{}, err
	}
	in := input{Workspace: plan.State.Name, Actor: m.Actor, DryRun: m.DryRun, Live: plan.Live.Commit}
	in.Commit, err = m.Store()
	if err != nil {
		return reply{}, err
	}
	for _, outcome := range plan.Outcomes {
		if outcome.Idle() {
			continue
		}
		in.Changes = append(in.Changes, inputChange{
			ID:     outcome.Key.ID,
			Lang:   outcome.Key.Lang,
			Path:   outcome.Path(),
			From:   outcome.MovedFrom(),
			Change: outcome.Kind(),
		})
	}
	return program.runBefore(ctx, in)
}
