package workspace

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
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

// publishing is a publication under way. Its methods are the steps.
type publishing struct {
	*branch
	publication
	merged *merge.Plan
}

// publish is the one way onto live.
func (b *branch) publish(what publication) (PublishResult, error) {
	p := &publishing{branch: b, publication: what}
	if err := p.mergeIntoLive(); err != nil {
		return PublishResult{}, err
	}
	result, entry := p.result(), p.ledgerEntry()
	events := p.sendBeforeEvents()
	commit := p.stageLive(entry)

	if refusals := p.preMerge(commit); len(refusals) > 0 {
		return PublishResult{Workspace: p.name(), Commit: p.Live.Commit, DryRun: p.dryRun, Conflicts: p.conflicts(p.merged)}, refusals
	}
	if p.dryRun || len(p.merged.Steps) == 0 {
		return result, nil
	}
	if err := p.leaveDrafts(commit, entry.String()); err != nil {
		return PublishResult{}, err
	}
	if err := p.moveLive(commit, entry.Title()); err != nil {
		return PublishResult{}, err
	}
	p.queueAfterEvents(events, commit)
	result.Commit = commit
	return result, nil
}

// mergeIntoLive merges by ID and field, and restores IDs and unique fields.
func (p *publishing) mergeIntoLive() (err error) {
	how := merge.Drafts
	if p.isLive() {
		how = merge.InPlace
	}
	p.merged, err = how(p.op.batch, p.Sides, p.drafts)
	return err
}

// preMerge runs the hook that nothing skips.
func (p *publishing) preMerge(commit repo.Hash) Problems {
	m := p.op.merge(p.merged)
	m.Named, m.Reviewed, m.Rights, m.DryRun = p.named, p.reviewed, p.rights, p.dryRun
	if len(p.refusals) == 0 {
		m.Store = func() (repo.Hash, error) { return commit, p.op.batch.Flush() }
	}
	refusals, warnings := p.op.site.hooks.PreMerge(p.op.ctx, m)
	p.op.warn(warnings...)
	return append(refusals, p.refusals...)
}

func (op *operation) merge(plan *merge.Plan) hooks.Merge {
	return hooks.Merge{Plan: merge.Seal(plan), Actor: op.guard.User, Name: op.name}
}

// leaveDrafts stages the workspace as it will be: without what was published, and with live merged in.
func (p *publishing) leaveDrafts(commit repo.Hash, message string) error {
	if p.isLive() {
		return nil
	}
	live := p.Live
	if p.merged.MovesLive() {
		live = p.merged.Result(p.op.ctx)
		live.Commit = commit
	}
	tree, state, err := p.merged.Published()
	if err != nil {
		return err
	}
	if !p.merged.MovesLive() {
		// Live has no commit to hold the values that were dropped, so the branch does.
		p.stage(merge.NewSides(live, p.Work.Other(tree), state), p.op.guard.User, message)
		state = p.State.With(p.State.Drafts)
	}
	return p.takeIn(live, tree, state, p.merged.Whole() && p.merged.MovesLive())
}

// moveLive is the commit point. Once live has moved the publish has happened,
// and if the workspace's refs fail to follow, the next write finishes that.
func (p *publishing) moveLive(commit repo.Hash, title string) error {
	op := p.op
	if commit == op.live.Commit {
		return p.storeUnlessLive(title)
	}
	updates := []repo.RefUpdate{{Ref: draft.Branch(content.Live), Old: op.live.Commit, New: commit}}
	if !p.isLive() {
		own, err := p.updates(op.guard.User, title)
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
	op.site.log.Info("published", "commit", commit.Short(), "workspace", p.name(), "user", op.guard.User)
	if err != nil {
		op.fellShort("bring the workspace up to date", err)
	} else if !p.isLive() {
		p.stood()
	}
	return nil
}

func (b *branch) storeUnlessLive(message string) error {
	if b.isLive() {
		return nil
	}
	return b.store(b.op.guard.User, message)
}
