package txn

import (
	"context"
	"errors"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/repo"
)

// maxAttempts bounds how often a write starts again because a ref moved under it.
const maxAttempts = 5

// Read runs a request that changes nothing. It waits for the write lock only if
// the index is damaged. The result gets the transaction's Report, and an error
// is always a problem.List.
func Read[R any, P Reporting[R]](ctx context.Context, s Session, do func(*Tx) (R, error)) (R, error) {
	RenewIndex(ctx, s.Site)
	var result R
	tx, err := Begin(ctx, s, false, func(tx *Tx) (err error) {
		result, err = do(tx)
		return err
	})
	P(&result).setReport(tx.Report)
	return result, problem.From(err).Err()
}

// Write is Read for a request that changes the site. It runs do under the write
// lock, then updates the folders and sends the events. If something other than
// Stet moves a ref meanwhile, do runs again in a new transaction. So it
// does if it would publish to an upstream, which is fetched first.
func Write[R any, P Reporting[R]](ctx context.Context, s Session, do func(*Tx) (R, error)) (R, error) {
	var result R
	if s.Site.IsReplica() {
		return result, settings.ReadOnly(s.Site.Settings.Primary)
	}
	if s.Preview != "" || s.IsVisitor() {
		return result, problem.List{problem.New(problem.Denied, "a visitor or a preview link can only read").
			Try("sign in with a token of your own")}
	}
	isOwnError := false // the request itself failed, and its result explains that
	run := func(tx *Tx) (err error) {
		result, err = do(tx)
		isOwnError = err != nil && !tx.mustFetch
		return err
	}
	for attempt := 1; ; attempt++ {
		if err := s.Site.Acquire(ctx); err != nil {
			return result, problem.From(err)
		}
		tx, err := WriteAndRelease(ctx, s, run)
		if tx.mustFetch {
			report, err := writeThroughHost(ctx, s, run)
			if err != nil && !isOwnError {
				result = *new(R) // it may describe a publish that did not happen
			}
			report.Warnings.Add(tx.Report.Warnings...) // of saving the folder
			P(&result).setReport(report)
			return result, problem.From(err).Err()
		}
		if errors.Is(err, repo.ErrMoved) && attempt < maxAttempts {
			continue
		}
		P(&result).setReport(tx.Report)
		return result, problem.From(err).Err()
	}
}

// WriteAndRelease makes one attempt at a write, for a caller that has taken the
// write lock, and releases the lock. The Tx is never nil.
func WriteAndRelease(ctx context.Context, s Session, do func(*Tx) error) (*Tx, error) {
	tx, err := writeLocked(ctx, s, do)
	// The lock is free by now, so that handlers may make requests of their own.
	afterWrite(ctx, tx)
	return tx, err
}

// afterWrite does what follows a write and must not hold its lock.
func afterWrite(ctx context.Context, tx *Tx) {
	updateBuilds(tx)
	if len(tx.Events) > 0 {
		warnings := tx.Site.Hooks.After(context.WithoutCancel(ctx), tx.Events, tx.Published)
		tx.Warn(warnings...)
	}
}

// writeLocked is the part of a write that needs the lock, which it then releases.
func writeLocked(ctx context.Context, s Session, do func(*Tx) error) (*Tx, error) {
	defer s.Site.Release()
	if s.Site.IsReplica() {
		return &Tx{}, settings.ReadOnly(s.Site.Settings.Primary)
	}
	if err := RecoverLastWrite(ctx, s.Site); err != nil {
		return &Tx{}, err
	}
	tx, err := Begin(ctx, s, true, do)
	// Even a refused request may have moved refs, by saving the folder first.
	postCommit(tx)
	return tx, err
}
