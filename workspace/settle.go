package workspace

import (
	"context"
	"errors"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// settle finishes the last publish, if a crash or a fault cut it short or live
// was moved from outside. No write starts before it has succeeded.
func (s *Site) settle(ctx context.Context) error {
	if file := s.index.Cache(); !file.Sound() {
		s.log.Warn("the index is damaged: rebuilding it")
		if err := file.Renew(); err != nil {
			return err
		}
		s.settled = repo.Hash{}
	}
	commit, err := s.liveCommit()
	if err != nil || commit == s.settled {
		return err
	}
	if err := s.syncRefs(); err != nil {
		return err
	}
	if err := s.index.Follow(ctx, s.repo, commit); err != nil {
		// Views still work from a stale index, only more slowly.
		s.log.Warn("cannot update the index", "error", err)
	}
	op, err := s.Operator("").operate(ctx, true, finishPublish)
	if err != nil {
		return err
	}
	s.settled = commit
	op.followLive(ctx, commit)
	op.followWorkspaces(ctx)
	if err := s.outbox.Recover(s.repo, commit); err != nil {
		op.fellShort("record a publish's events", err)
	}
	s.folders.hold(op.report.Warnings)
	return nil
}

// renewIndex rebuilds an index that was damaged while it was open. The caller is not the writer.
func (s *Site) renewIndex(ctx context.Context) {
	if s.index.Cache().Sound() || s.acquire(ctx) != nil {
		return
	}
	defer s.release()
	if err := s.settle(ctx); err != nil && ctx.Err() == nil {
		s.log.Warn("cannot rebuild the index", "error", err)
	}
}

// finishPublish takes the published drafts out of the workspace that live's
// tip came from, if that workspace has not changed since.
func finishPublish(op *operation) error {
	commit, err := op.batch.Commit(op.live.Commit)
	if err != nil {
		return err
	}
	head, ours := ledger.Head(commit.Message)
	if !ours || head.State.IsZero() || draft.CheckName(head.Workspace) != nil {
		return nil
	}
	stored, err := op.site.repo.Ref(draft.StateRef(head.Workspace))
	if err != nil || stored != head.State {
		return err
	}
	b, err := op.load(head.Workspace)
	if err != nil {
		return err
	}
	entry, _ := ledger.Parse(commit.Message)
	published := map[Version]bool{}
	for _, change := range entry.Changes {
		published[change.Version], published[change.Parent] = true, true
	}
	left := b.Without(func(d *draft.Draft) bool { return published[d.Version] })
	if err := b.takeIn(op.live, b.Work.Hash, left, slices.Contains(commit.Parents, b.State.Tip)); err != nil {
		return err
	}
	return b.store(entry.Publisher, entry.Title())
}

// catchUp brings the index and the folders to where the operation left the
// refs. What has been written stands, so a failure here is only a warning.
func (op *operation) catchUp() {
	ctx := op.ctx
	if !op.published.IsZero() {
		ctx = context.WithoutCancel(ctx)
		if err := op.site.index.Follow(ctx, op.site.repo, op.published); err != nil {
			op.fellShort("update the index", err)
		}
		op.followLive(ctx, op.published)
	}
	op.followWorkspaces(ctx)
}

func (op *operation) fellShort(step string, err error) {
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	op.site.log.Warn("cannot "+step, "error", err)
	op.warn(problem.New(problem.Failed, "cannot %s: %v", step, err).Try("nothing is lost, and the next command tries again"))
	op.site.settled = repo.Hash{}
}
