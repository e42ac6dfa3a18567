package txn

import (
	"context"
	"errors"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
)

// Refresh brings the index, live/ and the events up to date after the
// repository's refs were moved from outside, as a replica's are.
func Refresh(ctx context.Context, s *site.Site) error {
	if err := s.Acquire(ctx); err != nil {
		return err
	}
	defer s.Release()
	s.Wrote.Store(true)
	if err := RecoverLastWrite(ctx, s); err != nil {
		return err
	}
	if s.Finished.IsZero() {
		return problem.New(problem.Failed, "cannot bring live/ up to date").Try("the log says why")
	}
	if err := s.Outbox.Recover(s.Repo, s.Finished); err != nil {
		return err
	}
	return s.Outbox.Append(nil, s.Finished) // for the mirrors, as workspaces may have changed too
}

// RecoverLastWrite finishes the last publish, if a crash or a fault cut it short or live
// was moved from outside. No write starts before it has succeeded.
func RecoverLastWrite(ctx context.Context, s *site.Site) error {
	if file := s.Index.Cache(); !file.Sound() {
		s.Log.Warn("the index is damaged: rebuilding it")
		if err := file.Renew(); err != nil {
			return err
		}
		s.NeedRecovery()
	}
	commit, err := s.LiveCommit()
	if err != nil || commit == s.Finished {
		return err
	}
	if err := s.SyncRefs(); err != nil {
		return err
	}
	if err := s.Index.Follow(ctx, s.Repo, commit); err != nil {
		// Views still work from a stale index, only more slowly.
		s.Log.Warn("cannot update the index", "error", err)
	}
	tx, err := Begin(ctx, Operator(s, ""), true, finishPublish)
	if err != nil {
		return err
	}
	s.Finished = commit
	tx.followLive(ctx, commit)
	tx.followWorkspaces(ctx)
	if err := s.Outbox.Recover(s.Repo, commit); err != nil {
		tx.WarnAndRetryLater("record a publish's events", err)
	}
	s.Folders.Hold(tx.Report.Warnings)
	return nil
}

// RenewIndex rebuilds an index that was damaged while it was open. The caller is not the writer.
func RenewIndex(ctx context.Context, s *site.Site) {
	if s.Index.Cache().Sound() || s.Acquire(ctx) != nil {
		return
	}
	defer s.Release()
	if err := RecoverLastWrite(ctx, s); err != nil && ctx.Err() == nil {
		s.Log.Warn("cannot rebuild the index", "error", err)
	}
}

// finishPublish takes the published drafts out of the workspace that live's
// tip came from, if that workspace has not changed since.
func finishPublish(tx *Tx) error {
	commit, err := tx.Batch.Commit(tx.Live.Commit)
	if err != nil {
		return err
	}
	head, ours := ledger.Head(commit.Message)
	if !ours || head.State.IsZero() || draft.CheckName(head.Workspace) != nil {
		return nil
	}
	stored, err := tx.Site.Repo.Ref(draft.StateRef(head.Workspace))
	if err != nil || stored != head.State {
		return err
	}
	w, err := tx.Load(head.Workspace)
	if err != nil {
		return err
	}
	entry, _ := ledger.Parse(commit.Message)
	published := map[content.Version]bool{}
	for _, change := range entry.Changes {
		published[change.Version], published[change.Parent] = true, true
	}
	left := w.Without(func(d *draft.Draft) bool { return published[d.Version] })
	if err := MergeLiveIn(w, tx.Live, w.Work.Hash, left, slices.Contains(commit.Parents, w.State.Tip)); err != nil {
		return err
	}
	return w.Store(entry.Publisher, entry.Title())
}

// catchUp brings the index and the folders to where the operation left the
// refs. What has been written stands, so a failure here is only a warning.
func (tx *Tx) catchUp() {
	ctx := tx.Ctx
	if !tx.Published.IsZero() {
		ctx = context.WithoutCancel(ctx)
		if err := tx.Site.Index.Follow(ctx, tx.Site.Repo, tx.Published); err != nil {
			tx.WarnAndRetryLater("update the index", err)
		}
		tx.followLive(ctx, tx.Published)
	}
	tx.followWorkspaces(ctx)
}

func (tx *Tx) WarnAndRetryLater(step string, err error) {
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	tx.Site.Log.Warn("cannot "+step, "error", err)
	tx.Warn(problem.New(problem.Failed, "cannot %s: %v", step, err).Try("nothing is lost, and the next command tries again"))
	tx.Site.NeedRecovery()
}

// OpenSite opens the site in dir, and finishes whatever a crash left half done.
func OpenSite(ctx context.Context, dir string, o site.Options) (*site.Site, error) {
	s, err := site.Open(ctx, dir, o)
	if err != nil {
		return nil, err
	}
	if err := RecoverLastWrite(ctx, s); err != nil {
		_ = s.Close() // the first error is the one to tell
		return nil, err
	}
	return s, nil
}
