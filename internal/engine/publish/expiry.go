package publish

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/expiry"
	"github.com/stet-content/stet/repo"
)

// withUntil gives the chosen drafts an expiry, in memory, and returns them. A
// named record that has no draft gets one, with nothing but the expiry.
func withUntil(w *txn.Workspace, chosen lookup.Choice, text request.When) ([]*draft.Draft, error) {
	if text == "" {
		return chosen.Drafts, nil
	}
	at, err := save.ParseUntil(text)
	if err != nil {
		return nil, err
	}
	drafts := slices.Clone(chosen.Drafts)
	for path := range chosen.Named {
		if d := w.DraftAt(path); d != nil && d.Version == "" {
			drafts = append(drafts, d)
		}
	}
	if !slices.ContainsFunc(drafts, func(d *draft.Draft) bool { return !d.Work.IsZero() }) {
		return nil, problem.New(problem.Usage, "nothing goes live that --until could apply to").Try("name the records that are to expire")
	}

	var unreviewed problem.List
	for i, d := range drafts {
		if d.Work.IsZero() || d.ExpiresAt(at) {
			continue
		}
		unreviewed.Add(save.NeedUntilReviewed(w, d, at)...)
		drafts[i] = expiringDraft(w.Tx, d, at)
	}
	w.SetState(w.State.Replace(chosen.Drafts, drafts))
	return drafts, unreviewed.Err()
}

func expiringDraft(tx *txn.Tx, d *draft.Draft, at time.Time) *draft.Draft {
	d = d.Clone()
	d.Until = &draft.Until{At: at, User: tx.Guard.User}
	if d.Version == "" {
		d.Version = draft.NewVersion()
		d.Status = status.Draft
		d.Time = tx.Stamp()
		d.Authors = []content.User{tx.Guard.User}
	}
	return d
}

// checkExpiries lists what stands against the expiries that the drafts ask for.
func checkExpiries(w *txn.Workspace, drafts []*draft.Draft) problem.List {
	var list problem.List
	for _, d := range drafts {
		if d.Until == nil {
			continue
		}
		list.Add(edit.NeedToExpire(save.Editor(w, w.Tx.Guard.User), d)...)
		if !d.Until.At.After(w.Tx.Now) {
			list.Add(problem.New(problem.Invalid, "it was to expire at %s, which has passed", when.Format(d.Until.At.Local())).At(d.Path()).
				Try("give a later --until, or take the expiry back with: %s", problem.Stet("withdraw", "-w", w.Name(), d.Path())))
		}
	}
	return list
}

// storeExpiries stores what a publish does to the expiries, to count from when live is at commit.
// change is what the caller does to them first.
func storeExpiries(w *txn.Workspace, plan *merge.Plan, commit repo.Hash, change expiry.Change) error {
	tx := w.Tx
	table, err := txn.Expiries(tx)
	if err != nil || !plan.MovesLive() {
		return err
	}
	hasUntil := func(o *merge.Outcome) bool { return !o.Until().IsZero() }
	if len(table.Expiries) > 0 || slices.ContainsFunc(plan.Outcomes, hasUntil) {
		change = change.Then(expiryChange(w, plan, table.With(change)))
	}
	table, differs := table.WithPending(expiry.Pending{Parent: tx.Live.Commit, Commit: commit, Change: change})
	if !differs && !table.Unsettled {
		return nil
	}
	return txn.StoreExpiries(tx, table, "Prepare for the publish "+commit.Short())
}

// expiryChange returns the expiries that a publish sets, ends, or moves to another key.
func expiryChange(w *txn.Workspace, plan *merge.Plan, table expiry.Table) expiry.Change {
	next := txn.UnderOwnPolicy(w.Tx, plan.Result(w.Tx.Ctx))
	var change expiry.Change
	goesTo := map[content.Path]content.Path{} // "" for a record whose present expiry ends
	for _, outcome := range plan.Outcomes {
		if from := outcome.From(); from != "" && from != outcome.Result.Path {
			goesTo[from] = outcome.Result.Path
		}
		if outcome.Until().IsZero() {
			continue
		}
		e := newExpiry(w, outcome.Draft, next.Key(outcome.Result.Path))
		if outcome.Live != nil {
			goesTo[outcome.From()] = ""
			if old, had := table.Of(w.Tx.Live.Key(outcome.From())); had {
				e = e.Replacing(old)
			}
		}
		change.Set = append(change.Set, e)
		report.WarnOfExpiry(w.Tx, e, outcome.Result.Path)
	}
	// Only a move or a new policy gives a record another key.
	newPolicy := next.Policy != w.Tx.Live.Policy
	if len(goesTo) == 0 && !newPolicy {
		return change
	}
	for _, e := range table.Expiries {
		path := txn.ExpiringPath(w.Tx.Live, e)
		if to, goes := goesTo[path]; goes {
			path = to
		}
		if path == "" {
			change.End = append(change.End, e)
		} else if key := next.Key(path); key != e.Key() {
			change.End = append(change.End, e)
			e.ID, e.Lang = key.ID, key.Lang
			change.Set = append(change.Set, e)
		}
	}
	return change
}

func newExpiry(w *txn.Workspace, d *draft.Draft, key content.Key) expiry.Expiry {
	digest := d.Digest()
	return expiry.Expiry{
		ID:        key.ID,
		Lang:      key.Lang,
		At:        d.Until.At,
		Author:    d.Until.User,
		Publisher: w.Tx.Guard.User,
		Workspace: w.Name(),
		Approvals: slices.DeleteFunc(slices.Clone(d.Approvals), func(a draft.Approval) bool { return a.Digest != digest }),
	}
}
