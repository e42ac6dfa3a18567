package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/engine/checkout"
)

// Check looks for faults in all of live or, with a workspace, in what live would be with its drafts.
type Check struct {
	Scope
}

// A CheckResult says how much was checked. The faults are the request's error.
type CheckResult struct {
	Report
	Records int `json:"records"`
	// Root is where the content lies in a Git checkout. Paths are from there.
	Root Path `json:"root,omitempty"`
}

// Run checks the content.
func (r Check) Run(ctx context.Context, s Session) (CheckResult, error) {
	return readIn(ctx, s, r.Workspace, func(b *branch) (CheckResult, error) {
		op := b.op
		if err := op.needUser(); err != nil {
			return CheckResult{}, err
		}
		if b.guest {
			return CheckResult{}, op.guard.NeedMembership(b.name())
		}
		plan, err := b.plan()
		if err != nil {
			return CheckResult{}, err
		}
		faults := append(plan.Problems(op.name), b.unsavedProblems(everywhere)...)
		view := plan.Result(ctx)
		if next, err := view.ReadPolicy(); err != nil {
			faults.Add(problem.From(err)...)
		} else {
			view = view.Under(ctx, next)
		}
		found, warnings := check.Checker{Schemas: &op.site.schemas, Name: op.name}.All(ctx, view)
		op.warn(warnings...)
		faults.Add(append(found, problem.From(ctx.Err())...)...)
		return CheckResult{Records: view.Tally.Records}, faults.Err()
	})
}

// CheckCheckout checks content that is in no site: an ordinary Git checkout, or
// a plain folder. With a base revision it judges what merging the checkout into
// that would give, and the faults that the base has already are only warnings.
func CheckCheckout(ctx context.Context, dir, base string) (CheckResult, error) {
	records, found, err := checkout.Check(ctx, dir, base)
	found.Added.Add(problem.From(err)...)
	return CheckResult{Report: Report{Warnings: found.Existing.Sorted()}, Records: records, Root: checkout.Prefix(ctx, dir)}, found.Added.Err()
}
