package txn

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// An Tx is one request's view of the site: live at one commit, seen by one user.
type Tx struct {
	Ctx     context.Context
	Site    *site.Site
	Session Session
	Writes  bool
	Now     time.Time
	Batch   *repo.Batch
	Live    *index.View
	Guard   guard.Guard
	Report  Report

	// branch is the workspace that the request is about, if any.
	Opened   *Workspace
	ReadsAll bool
	postCommit
}

// The postCommit is what is left to do once an operation's refs have moved.
type postCommit struct {
	Published repo.Hash           // live's new commit
	follow    []content.Workspace // the workspaces whose folders must catch up
	Events    []hooks.Event
	moved     []repo.RefUpdate
	InDoubt   bool // the last move may not be durable
}

// Read runs a request that changes nothing. It waits for the writer only if the index is damaged.
func Read[R any, P Reporting[R]](ctx context.Context, s Session, do func(*Tx) (R, error)) (R, error) {
	var result R
	RenewIndex(ctx, s.Site)
	tx, err := Begin(ctx, s, false, func(tx *Tx) (err error) {
		result, err = do(tx)
		return err
	})
	*P(&result).report() = tx.finalReport()
	return result, problem.From(err).Err()
}

// attempts bounds how often a write starts again because a ref moved under it.
const attempts = 5

// Write runs a request as the one writer, then brings the folders up to date and sends its events.
func Write[R any, P Reporting[R]](ctx context.Context, s Session, do func(*Tx) (R, error)) (R, error) {
	var result R
	if primary := s.Site.Settings.Primary; primary != "" {
		return result, settings.ReadOnly(primary)
	}
	if s.Preview != "" || s.Remote && s.User == "" {
		return result, problem.List{problem.New(problem.Denied, "a visitor or a preview link can only read").Try("sign in with a token of your own")}
	}
	for attempt := 1; ; attempt++ {
		if err := s.Site.Acquire(ctx); err != nil {
			return result, problem.From(err)
		}
		tx, err := WriteAndRelease(ctx, s, func(tx *Tx) (err error) {
			result, err = do(tx)
			return err
		})
		if !errors.Is(err, repo.ErrMoved) || attempt == attempts {
			*P(&result).report() = tx.finalReport()
			return result, problem.From(err).Err()
		}
	}
}

// WriteAndRelease is called by the writer. After-events are sent once it is
// the writer no longer, so that their handlers may make requests.
func WriteAndRelease(ctx context.Context, s Session, do func(*Tx) error) (*Tx, error) {
	tx, err := func() (*Tx, error) {
		defer s.Site.Release()
		if primary := s.Site.Settings.Primary; primary != "" {
			return &Tx{}, settings.ReadOnly(primary)
		}
		if err := RecoverLastWrite(ctx, s.Site); err != nil {
			return &Tx{}, err
		}
		tx, err := Begin(ctx, s, true, do)
		tx.catchUpAndRecord()
		return tx, err
	}()
	if len(tx.Events) > 0 {
		tx.Warn(s.Site.Hooks.After(context.WithoutCancel(ctx), tx.Events, tx.Published)...)
	}
	return tx, err
}

func Begin(ctx context.Context, s Session, writes bool, do func(*Tx) error) (*Tx, error) {
	tx := &Tx{Ctx: ctx, Site: s.Site, Session: s, Writes: writes, Now: time.Now(), Batch: s.Site.Repo.Batch()}
	commit, err := s.Site.LiveCommit()
	if err != nil {
		return tx, err
	}
	live, release, err := s.Site.Index.View(ctx, tx.Batch, commit)
	if err != nil {
		return tx, err
	}
	defer release()
	user, err := s.actor(live.Policy)
	if err != nil {
		return tx, err
	}
	tx.Live, tx.Guard = live, guard.New(live, user)
	tx.ReadsAll = tx.Guard.ReadsAll()
	err = do(tx)
	tx.Report.Warnings = tx.Redact(tx.Report.Warnings)
	if err != nil && !errors.Is(err, repo.ErrMoved) {
		err = tx.Redact(problem.From(err))
	}
	return tx, cmp.Or(live.Err(), err)
}

func (tx *Tx) Warn(warnings ...problem.Problem) { tx.Report.Warnings.Add(warnings...) }

func (tx *Tx) Note(notes ...string) { tx.Report.Notes = append(tx.Report.Notes, notes...) }

func (tx *Tx) finalReport() Report {
	return Report{Warnings: tx.Report.Warnings.Sorted(), Notes: tx.Report.Notes}
}

// NeedUser refuses a visitor, who may only read published content.
func (tx *Tx) NeedUser() error {
	if tx.Guard.User == "" {
		return problem.New(problem.Denied, "this needs a token").Try("send one as Authorization: Bearer, or set STET_TOKEN")
	}
	return nil
}

// Stamp returns the time as it is stored.
func (tx *Tx) Stamp() time.Time { return tx.Now.UTC().Truncate(time.Second) }

// Signature returns how Git records a user, now.
func (tx *Tx) Signature(user content.User) repo.Signature {
	account := tx.Live.Policy.Users[user]
	return repo.Signature{Name: cmp.Or(account.Name, string(user)), Email: cmp.Or(account.Email, string(user)+"@stet.invalid"), When: tx.Now}
}

// Apply writes the staged objects and moves the refs, unless a read has failed.
func (tx *Tx) Apply(updates ...repo.RefUpdate) (moved int, err error) {
	if err := cmp.Or(tx.Live.Err(), tx.Ctx.Err()); err != nil {
		return 0, err
	}
	tx.Site.Wrote.Store(true)
	moved, err = tx.Batch.Apply(updates...)
	tx.moved = append(tx.moved, updates[:moved]...)
	if err != nil && moved > 0 {
		err = tx.confirm(err)
	}
	return moved, err
}

// catchUpAndRecord records a publish once live/ is complete, for those who
// build from it. Any other change is recorded at once: a crash would lose its events.
func (tx *Tx) catchUpAndRecord() {
	if tx.InDoubt {
		tx.Events = nil
		return
	}
	if tx.Published.IsZero() {
		tx.record(tx.Site.Outbox, tx.moved)
		tx.catchUp()
		return
	}
	tx.catchUp()
	tx.record(tx.Site.Outbox, tx.moved)
}

func (tx *Tx) HookInput(plan *merge.Plan) hooks.Merge {
	return hooks.Merge{Plan: merge.Seal(plan), Actor: tx.Guard.User, Name: tx.NameOf}
}
