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
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// A Tx is one request's view of the site: live at one commit, seen by one user.
// It serves one goroutine.
type Tx struct {
	Ctx     context.Context
	Site    *site.Site
	Session Session
	// Writes is set if the transaction holds the write lock.
	Writes bool
	Now    time.Time
	// Batch reads the repository, and holds new objects until Apply writes them.
	Batch *repo.Batch
	// Line reads live's commits with their trailers, which a hosted branch keeps apart.
	Line *tracking.Line
	// Live is what was published when the transaction began.
	Live *index.View
	// Guard decides what the user may do, and ReadsAll caches whether they may read everything.
	Guard    guard.Guard
	ReadsAll bool
	// ReadsList caches whether they may read every record that a blob lists, for a comment that was given for several.
	ReadsList map[repo.Hash]bool
	// Opened is the workspace that the request is about, if any.
	Opened *Workspace

	// Report gathers the warnings and notes of the result.
	Report Report
	// Events are sent to the after-event handlers and the journal when the write ends.
	Events []hooks.Event
	// Published is live's new commit, once MoveLive has moved it.
	Published repo.Hash

	reviews      journal.Reviews     // whom the Events about drafts concern
	moved        []repo.RefUpdate    // the refs that Apply has moved
	staleFolders []content.Workspace // the folders to update when the write ends
	inDoubt      bool                // the last move of a ref may not be durable

	// These are for a publish to an upstream.
	fetched      bool           // the upstream has just been fetched
	mustFetch    bool           // the request has stopped for that
	push         *tracking.Push // what the request has left to be pushed
	afterPublish []func(*Tx)
}

// Begin runs do in a new transaction, and redacts its problems. It takes no lock
// and does nothing after the commit: requests use Read and Write instead.
// The Tx is never nil, but its view of live is closed by then.
func Begin(ctx context.Context, s Session, writes bool, do func(*Tx) error) (*Tx, error) {
	tx := &Tx{Ctx: ctx, Site: s.Site, Session: s, Writes: writes, Now: time.Now(), Batch: s.Site.Repo.Batch()}
	commit, err := s.Site.LiveCommit()
	if err != nil {
		return tx, err
	}
	if tx.Line, err = s.Site.Line(tx.Batch); err != nil {
		return tx, err
	}
	live, release, err := s.Site.Index.View(ctx, tx.Line, commit)
	if err != nil {
		return tx, err
	}
	defer release()
	user, err := s.actor(live.Policy)
	if err != nil {
		return tx, err
	}
	tx.Live = live
	tx.Guard = guard.New(live, user)
	tx.ReadsAll = tx.Guard.ReadsAll()

	err = do(tx)

	tx.Report.Warnings = tx.Redact(tx.Report.Warnings)
	// ErrMoved stays as it is, for Write to see and try again.
	if err != nil && !errors.Is(err, repo.ErrMoved) {
		err = tx.Redact(problem.From(err))
	}
	// If a read of live failed, whatever do concluded from it is unsound.
	return tx, cmp.Or(live.Err(), err)
}

// NeedUser refuses a visitor, who may only read published content.
func (tx *Tx) NeedUser() error {
	if tx.Guard.User == "" {
		return problem.New(problem.Denied, "this needs a token").Try("send one as Authorization: Bearer, or set STET_TOKEN")
	}
	return nil
}

// Stamp returns the transaction's time as it is stored.
func (tx *Tx) Stamp() time.Time { return tx.Now.UTC().Truncate(time.Second) }

// Signature returns how Git records a user in this transaction's commits.
func (tx *Tx) Signature(user content.User) repo.Signature {
	account := tx.Live.Policy.Users[user]
	return repo.Signature{
		Name:  cmp.Or(account.Name, string(user)),
		Email: cmp.Or(account.Email, string(user)+"@stet.invalid"),
		When:  tx.Now,
	}
}

// HookInput returns what the pre-merge hook needs to judge the user's publish of plan.
func (tx *Tx) HookInput(plan *merge.Plan) hooks.Merge {
	return hooks.Merge{Plan: merge.Seal(plan), Actor: tx.Guard.User, Name: tx.NameOf}
}
