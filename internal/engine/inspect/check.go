package inspect

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/engine/checkout"
	"github.com/stet-content/stet/internal/engine/detect"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/index"
)

// CheckRequest has the fields of workspace.Check, which documents them.
type CheckRequest struct {
	request.Scope
	Suggest bool
}

// CheckResult has the fields of workspace.CheckResult, which documents them.
type CheckResult struct {
	txn.Report
	Records    int
	Root       content.Path
	Suggestion *detect.Suggestion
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
		if r.Suggest {
			return suggest(tx, plan.Result(ctx))
		}
		faults := append(guard.PlanProblems(tx.Guard, plan, tx.NameOf), w.UnsavedProblems(txn.Everywhere)...)
		view := plan.Result(ctx)
		// A draft of stet.yaml is checked together with the content that it would govern.
		switch next, err := view.ReadPolicy(); {
		case err == nil:
			view = view.Under(ctx, next)
		case !view.Has(content.PolicyPath) && !tx.Live.Has(content.PolicyPath):
			// The upstream has none, and the pinned one is in force.
		default:
			faults.Add(problem.From(err)...)
		}
		found, warnings := check.Checker{Schemas: &tx.Site.Schemas, Name: tx.NameOf}.All(ctx, view)
		tx.Warn(warnings...)
		// These tell of the policy and of every folder, so they are for those who may read it all.
		if tx.ReadsAll {
			tx.Warn(check.Slips(ctx, view)...)
		}
		tx.Warn(check.LosesAdmin(tx.Guard.User, tx.Live.Policy, view.Policy)...)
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

// suggest proposes a policy for a view. That tells of all its files.
func suggest(tx *txn.Tx, view *index.View) (CheckResult, error) {
	if !tx.Guard.ReadsAll() {
		return CheckResult{}, problem.New(problem.Denied, "a proposal tells of all the content, and %s may not read all of it", tx.Guard.Name()).
			Try("ask an admin")
	}
	suggestion, err := detect.Suggest(tx.Ctx, tx.Batch, view)
	return CheckResult{Records: view.Tally.Records, Suggestion: suggestion}, err
}

// SuggestForCheckout proposes a policy for content that is in no site.
func SuggestForCheckout(ctx context.Context, dir string) (CheckResult, error) {
	suggestion, err := checkout.Suggest(ctx, dir)
	if err != nil {
		return CheckResult{}, problem.From(err)
	}
	return CheckResult{Records: suggestion.Found.Records, Root: checkout.Prefix(ctx, dir), Suggestion: suggestion}, nil
}
