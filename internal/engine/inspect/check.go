package inspect

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/engine/checkout"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
)

// CheckRequest has the fields of workspace.Check, which documents them.
type CheckRequest struct {
	request.Scope
}

// CheckResult has the fields of workspace.CheckResult, which documents them.
type CheckResult struct {
	txn.Report
	Records int
	Root    content.Path
}

// Check looks for faults in live, or in what live would be with a workspace's drafts.
func Check(ctx context.Context, s txn.Session, r CheckRequest) (CheckResult, error) {
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (CheckResult, error) {
		tx := w.Tx
		if err := tx.NeedUser(); err != nil {
			return CheckResult{}, err
		}
		if w.Guest {
			return CheckResult{}, tx.Guard.NeedMembership(w.Name())
		}
		plan, err := w.Plan()
		if err != nil {
			return CheckResult{}, err
		}
		faults := append(plan.Problems(tx.NameOf), w.UnsavedProblems(txn.Everywhere)...)
		view := plan.Result(ctx)
		// A draft of stet.yaml is checked together with the content that it would govern.
		if next, err := view.ReadPolicy(); err != nil {
			faults.Add(problem.From(err)...)
		} else {
			view = view.Under(ctx, next)
		}
		found, warnings := check.Checker{Schemas: &tx.Site.Schemas, Name: tx.NameOf}.All(ctx, view)
		tx.Warn(warnings...)
		faults.Add(found...)
		faults.Add(problem.From(ctx.Err())...)
		return CheckResult{Records: view.Tally.Records}, faults.Err()
	})
}

// CheckCheckout checks content that is in no site: an ordinary Git checkout, or
// a plain folder. With a base revision it judges what merging the checkout into
// that would give, and the faults that the base has already are only warnings.
func CheckCheckout(ctx context.Context, dir, base string) (CheckResult, error) {
	records, found, err := checkout.Check(ctx, dir, base)
	found.Added.Add(problem.From(err)...)
	result := CheckResult{Records: records, Root: checkout.Prefix(ctx, dir)}
	result.Warnings = found.Existing.Sorted()
	return result, found.Added.Err()
}
