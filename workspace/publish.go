package workspace

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/draft"
	"github.com/stet-content/stet/internal/merge"
	"github.com/stet-content/stet/repo"
)

// Publish merges a workspace's drafts into live: all of them, or none.
type Publish struct {
	Scope
	// Records chooses some of the drafts. None means every one.
	Records []Selector `json:"records,omitempty"`
	// DryRun makes every check and changes nothing.
	DryRun  bool   `json:"dry_run,omitempty"`
	Message string `json:"message,omitempty"`
	// Expect refuses the publish if the changes no longer have this digest.
	Expect Digest `json:"expect,omitempty"`
}

// A PublishResult is what went live.
type PublishResult struct {
	Report
	Workspace Name `json:"workspace"`
	// Commit is live's tip afterwards.
	Commit    repo.Hash  `json:"commit"`
	DryRun    bool       `json:"dry_run"`
	Changes   []Change   `json:"changes"`
	Kept      []Kept     `json:"kept"`
	Swept     []Swept    `json:"swept"`
	Conflicts []Conflict `json:"conflicts,omitempty"`
}

// A publication is a publish from any entry point.
type publication struct {
	drafts  []*draft.Draft
	named   bool
	message string
	dryRun  bool
	// reviewed marks an edit in place that only brings back what was live before.
	reviewed bool
	// refusals are those found already, to be listed with the rest.
	refusals Problems
	// rights is non-nil if the before-events were sent already, and holds what they ask for.
	rights map[Path]acl.Right
}

// Run publishes.
func (r Publish) Run(ctx context.Context, s Session) (PublishResult, error) {
	strays := s.sweepLive(ctx)
	return write(ctx, s, func(op *operation) (PublishResult, error) {
		op.warn(strays...)
		b, err := op.openOwn(r.Workspace)
		if err != nil {
			return PublishResult{}, err
		}
		chosen, err := b.choose(r.Scope, r.Records)
		if err != nil {
			return PublishResult{}, err
		}
		return b.publish(publication{
			drafts: chosen.drafts, named: len(r.Records) > 0, message: r.Message, dryRun: r.DryRun,
			refusals: slices.Concat(b.unsavedProblems(chosen.covers), b.expect(r.Expect, chosen.drafts)),
		})
	})
}

// publish is the one way onto live.
func (b *branch) publish(p publication) (PublishResult, error) {
	plan, err := b.mergeIntoLive(p.drafts)
	if err != nil {
		return PublishResult{}, err
	}
	result, entry := b.describePublish(plan, p), b.ledgerEntry(plan, p)
	events := b.publishEvents(plan, &p)
	commit := b.stageLive(plan, entry)

	if refusals := b.preMerge(plan, p, commit); len(refusals) > 0 {
		return PublishResult{Workspace: b.name(), Commit: b.Live.Commit, DryRun: p.dryRun, Conflicts: b.conflicts(plan)}, refusals
	}
	if p.dryRun || len(plan.Steps) == 0 {
		return result, nil
	}
	if err := b.leaveDrafts(plan, commit, entry.String()); err != nil {
		return PublishResult{}, err
	}
	if err := b.moveLive(commit, entry.Title()); err != nil {
		return PublishResult{}, err
	}
	b.op.send(events, commit)
	result.Commit = commit
	return result, nil
}

// mergeIntoLive merges by ID and field, and restores IDs and unique fields.
func (b *branch) mergeIntoLive(drafts []*draft.Draft) (*merge.Plan, error) {
	if b.isLive() {
		return merge.InPlace(b.op.batch, b.Sides, drafts)
	}
	return merge.Drafts(b.op.batch, b.Sides, drafts)
}

// preMerge runs the hook that nothing skips.
func (b *branch) preMerge(plan *merge.Plan, p publication, commit repo.Hash) Problems {
	m := b.op.merge(plan)
	m.Named, m.Reviewed, m.Rights, m.DryRun = p.named, p.reviewed, p.rights, p.dryRun
	if len(p.refusals) == 0 {
		m.Store = func() (repo.Hash, error) { return commit, b.op.batch.Flush() }
	}
	refusals, warnings := b.op.site.hooks.PreMerge(b.op.ctx, m)
	b.op.warn(warnings...)
	return append(refusals, p.refusals...)
}

func (op *operation) merge(plan *merge.Plan) hooks.Merge {
	return hooks.Merge{Plan: merge.Seal(plan), Actor: op.guard.User, Name: op.name}
}

// leaveDrafts stages the workspace as it will be: without what was published, and with live merged in.
func (b *branch) leaveDrafts(plan *merge.Plan, commit repo.Hash, message string) error {
	if b.isLive() {
		return nil
	}
	live := b.Live
	if plan.MovesLive() {
		live = plan.Result(b.op.ctx)
		live.Commit = commit
	}
	tree, state, err := plan.Published()
	if err != nil {
		return err
	}
	if !plan.MovesLive() {
		// Live has no commit to hold the values that were dropped, so the branch does.
		b.stage(merge.NewSides(live, b.Work.Other(tree), state), b.op.guard.User, message)
		state = b.State.With(b.State.Drafts)
	}
	return b.takeIn(live, tree, state, plan.Whole() && plan.MovesLive())
}

// moveLive is the commit point. Once live has moved the publish has happened,
// and if the workspace's refs fail to follow, the next write finishes that.
func (b *branch) moveLive(commit repo.Hash, title string) error {
	op := b.op
	if commit == op.live.Commit {
		return b.storeUnlessLive(title)
	}
	updates := []repo.RefUpdate{{Ref: draft.Branch(content.Live), Old: op.live.Commit, New: commit}}
	if !b.isLive() {
		own, err := b.updates(op.guard.User, title)
		if err != nil {
			return err
		}
		updates = append(updates, own...)
	}
	moved, err := op.apply(updates...)
	if moved == 0 || op.inDoubt {
		return cmp.Or(err, repo.ErrMoved)
	}
	op.published, op.site.settled = commit, commit
	op.site.log.Info("published", "commit", commit.Short(), "workspace", b.name(), "user", op.guard.User)
	if err != nil {
		op.fellShort("bring the workspace up to date", err)
	} else if !b.isLive() {
		b.stood()
	}
	return nil
}

func (b *branch) storeUnlessLive(message string) error {
	if b.isLive() {
		return nil
	}
	return b.store(b.op.guard.User, message)
}
