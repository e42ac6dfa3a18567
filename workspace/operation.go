package workspace

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// An operation is one request's view of the site: live at one commit, seen by one user.
type operation struct {
	ctx     context.Context
	site    *Site
	session Session
	writes  bool
	now     time.Time
	batch   *repo.Batch
	live    *index.View
	guard   guard.Guard
	report  Report

	// branch is the workspace that the request is about, if any.
	branch   *branch
	readsAll bool
	aftermath
}

// The aftermath is what is left to do once an operation's refs have moved.
type aftermath struct {
	published repo.Hash // live's new commit
	follow    []Name    // the workspaces whose folders must catch up
	events    []hooks.Event
	moved     []repo.RefUpdate
	inDoubt   bool // the last move may not be durable
}

// read runs a request that changes nothing. It waits for the writer only if the index is damaged.
func read[R any, P reporting[R]](ctx context.Context, s Session, do func(*operation) (R, error)) (R, error) {
	var result R
	s.site.renewIndex(ctx)
	op, err := s.operate(ctx, false, func(op *operation) (err error) {
		result, err = do(op)
		return err
	})
	*P(&result).report() = op.finalReport()
	return result, problem.From(err).Err()
}

// attempts bounds how often a write starts again because a ref moved under it.
const attempts = 5

// write runs a request as the one writer, then brings the folders up to date and sends its events.
func write[R any, P reporting[R]](ctx context.Context, s Session, do func(*operation) (R, error)) (R, error) {
	var result R
	if primary := s.site.settings.Primary; primary != "" {
		return result, settings.ReadOnly(primary)
	}
	if s.preview != "" || s.remote && s.user == "" {
		return result, Problems{problem.New(problem.Denied, "a visitor or a preview link can only read").Try("sign in with a token of your own")}
	}
	for attempt := 1; ; attempt++ {
		if err := s.site.acquire(ctx); err != nil {
			return result, problem.From(err)
		}
		op, err := s.writeAndRelease(ctx, func(op *operation) (err error) {
			result, err = do(op)
			return err
		})
		if !errors.Is(err, repo.ErrMoved) || attempt == attempts {
			*P(&result).report() = op.finalReport()
			return result, problem.From(err).Err()
		}
	}
}

// writeAndRelease is called by the writer. After-events are sent once it is
// the writer no longer, so that their handlers may make requests.
func (s Session) writeAndRelease(ctx context.Context, do func(*operation) error) (*operation, error) {
	op, err := func() (*operation, error) {
		defer s.site.release()
		if primary := s.site.settings.Primary; primary != "" {
			return &operation{}, settings.ReadOnly(primary)
		}
		if err := s.site.settle(ctx); err != nil {
			return &operation{}, err
		}
		op, err := s.operate(ctx, true, do)
		op.catchUpAndRecord()
		return op, err
	}()
	if len(op.events) > 0 {
		op.warn(s.site.hooks.After(context.WithoutCancel(ctx), op.events, op.published)...)
	}
	return op, err
}

func (s Session) operate(ctx context.Context, writes bool, do func(*operation) error) (*operation, error) {
	op := &operation{ctx: ctx, site: s.site, session: s, writes: writes, now: time.Now(), batch: s.site.repo.Batch()}
	commit, err := s.site.liveCommit()
	if err != nil {
		return op, err
	}
	live, release, err := s.site.index.View(ctx, op.batch, commit)
	if err != nil {
		return op, err
	}
	defer release()
	user, err := s.actor(live.Policy)
	if err != nil {
		return op, err
	}
	op.live, op.guard = live, guard.New(live, user)
	op.readsAll = op.guard.ReadsAll()
	err = do(op)
	op.report.Warnings = op.redact(op.report.Warnings)
	if err != nil && !errors.Is(err, repo.ErrMoved) {
		err = op.redact(problem.From(err))
	}
	return op, cmp.Or(live.Err(), err)
}

func (s *Site) liveCommit() (repo.Hash, error) {
	commit, err := s.repo.Ref(draft.Branch(content.Live))
	if err == nil && commit.IsZero() {
		err = problem.New(problem.Failed, "the repository has no branch live").Try("restore the site from a backup: stet init NEW --from BACKUP.git")
	}
	return commit, err
}

func (op *operation) warn(warnings ...Problem) { op.report.Warnings.Add(warnings...) }

func (op *operation) note(notes ...string) { op.report.Notes = append(op.report.Notes, notes...) }

func (op *operation) finalReport() Report {
	return Report{Warnings: op.report.Warnings.Sorted(), Notes: op.report.Notes}
}

// needUser refuses a visitor, who may only read published content.
func (op *operation) needUser() error {
	if op.guard.User == "" {
		return problem.New(problem.Denied, "this needs a token").Try("send one as Authorization: Bearer, or set STET_TOKEN")
	}
	return nil
}

// stamp returns the time as it is stored.
func (op *operation) stamp() time.Time { return op.now.UTC().Truncate(time.Second) }

// signature returns how Git records a user, now.
func (op *operation) signature(user User) repo.Signature {
	account := op.live.Policy.Users[user]
	return repo.Signature{Name: cmp.Or(account.Name, string(user)), Email: cmp.Or(account.Email, string(user)+"@stet.invalid"), When: op.now}
}

// apply writes the staged objects and moves the refs, unless a read has failed.
func (op *operation) apply(updates ...repo.RefUpdate) (moved int, err error) {
	if err := cmp.Or(op.live.Err(), op.ctx.Err()); err != nil {
		return 0, err
	}
	op.site.wrote.Store(true)
	moved, err = op.batch.Apply(updates...)
	op.moved = append(op.moved, updates[:moved]...)
	if err != nil && moved > 0 {
		err = op.confirm(err)
	}
	return moved, err
}

// catchUpAndRecord records a publish once live/ is complete, for those who
// build from it. Any other change is recorded at once: a crash would lose its events.
func (op *operation) catchUpAndRecord() {
	if op.inDoubt {
		op.events = nil
		return
	}
	if op.published.IsZero() {
		op.record(op.site.outbox, op.moved)
		op.catchUp()
		return
	}
	op.catchUp()
	op.record(op.site.outbox, op.moved)
}
