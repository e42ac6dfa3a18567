package workflow

import (
	"slices"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/expiry"
)

// parseUntil reads the expiry that a step asks for. It is zero if there is none.
func parseUntil(step ReviewStep, text request.When) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	if step != Submit && step != Schedule {
		return time.Time{}, problem.New(problem.Usage, "--until goes only with submit, schedule and publish, not %s", step).
			Try("leave it out: a change keeps the expiry that it was submitted with")
	}
	return save.ParseUntil(text)
}

// changesExpiry reports whether a step would take back the expiry that a draft asks for, or make it until.
func changesExpiry(step ReviewStep, d *draft.Draft, until time.Time) bool {
	if step == Withdraw {
		return d.Until != nil
	}
	return !until.IsZero() && !d.Work.IsZero() && !d.ExpiresAt(until)
}

// A withdrawal is the part of a withdraw that is about the expiries of live records.
type withdrawal struct {
	table expiry.Table
	ends  []expiry.Expiry
	// left are the named records that still have a step of their own to take back.
	left []request.Selector
}

// planWithdrawal finds the expiries that a withdraw of named records takes back. A
// record whose draft has something to withdraw keeps its expiry until the next withdraw.
func planWithdrawal(tx *txn.Tx, r ReviewRequest) (withdrawal, error) {
	table, err := txn.Expiries(tx)
	if err != nil || len(table.Expiries) == 0 {
		return withdrawal{left: r.Records}, err
	}
	w, err := save.Open(tx, r.Workspace)
	if err != nil {
		return withdrawal{}, err
	}
	plan := withdrawal{table: table}
	var refusals problem.List
	for _, selector := range r.Records {
		named := lookup.OnLive(w, r.Scope, selector)
		expiries := expiriesAt(tx, table, named)
		chosen, _ := lookup.Choose(w, r.Scope, []request.Selector{selector}) // the workspace may not have it
		if len(expiries) == 0 || slices.ContainsFunc(chosen.Drafts, hasStepToWithdraw) {
			plan.left = append(plan.left, selector)
			if len(expiries) > 0 {
				tx.Note("the expiry of " + string(named) + " on live stays; a second withdraw takes that back")
			}
			continue
		}
		for _, e := range expiries {
			refusals.Add(report.NeedToWithdraw(tx, e, txn.ExpiringPath(tx.Live, e))...)
		}
		plan.ends = append(plan.ends, expiries...)
	}
	return plan, refusals.Err()
}

func hasStepToWithdraw(d *draft.Draft) bool { return d.Status != status.Draft || d.Until != nil }

// expiriesAt returns the expiries of what the user may read at or under a path of live, and of its translations.
func expiriesAt(tx *txn.Tx, table expiry.Table, named content.Path) []expiry.Expiry {
	if named == "" {
		return nil
	}
	live := tx.LiveWorkspace()
	return slices.DeleteFunc(slices.Clone(table.Expiries), func(e expiry.Expiry) bool {
		path := txn.ExpiringPath(tx.Live, e)
		isNamed := path.Within(named) || tx.Live.Original(path).Within(named)
		return path == "" || !isNamed || !live.Reads(path)
	})
}

// store ends the expiries.
func (p withdrawal) store(tx *txn.Tx) error {
	if len(p.ends) == 0 {
		return nil
	}
	if err := txn.StoreExpiries(tx, p.table.With(expiry.Change{End: p.ends}), "Withdraw an expiry"); err != nil {
		return err
	}
	for _, e := range p.ends {
		event := txn.ExpiryEvent(hooks.ExpiryWithdrawn, e, txn.ExpiringPath(tx.Live, e))
		event.Actor = tx.Guard.User
		tx.Events = append(tx.Events, event)
		tx.Note("withdrew the expiry of " + string(event.Path) + ", which stays live")
	}
	return nil
}

// withdrawNamed takes back, for each named record, its draft's last step or else its expiry.
func withdrawNamed(tx *txn.Tx, r ReviewRequest, step edit.Step) (report.Edit, error) {
	plan, err := planWithdrawal(tx, r)
	if err != nil {
		return report.Edit{}, err
	}
	result := report.Edit{Workspace: r.Workspace}
	if len(plan.left) > 0 {
		r.Records = plan.left
		if result, err = takeStep(tx, r, step); err != nil {
			return result, err
		}
	}
	return result, plan.store(tx)
}
