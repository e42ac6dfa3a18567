package publish

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Request has the fields of workspace.Publish, which documents them.
type Request struct {
	request.Scope
	Records []request.Selector
	DryRun  bool
	Message string
	Expect  content.Digest
}

// Result has the fields of workspace.PublishResult, which documents them.
type Result struct {
	txn.Report
	Workspace content.Workspace
	Commit    repo.Hash
	DryRun    bool
	Changes   []report.Change
	Kept      []report.Kept
	Swept     []report.Swept
	Conflicts []report.Conflict
}

// A Options is a publish from any entry point.
type Options struct {
	Drafts  []*draft.Draft
	Named   bool
	Message string
	dryRun  bool
	// reviewed marks an edit in place that only brings back what was live before.
	Reviewed bool
	// refusals are those found already, to be listed with the rest.
	Refusals problem.List
	// rights is non-nil if the before-events were sent already, and holds what they ask for.
	rights map[content.Path]acl.Right
}

// Run publishes.
func Run(ctx context.Context, s txn.Session, r Request) (Result, error) {
	strays := txn.CheckLiveFolder(ctx, s)
	return txn.Write(ctx, s, func(tx *txn.Tx) (Result, error) {
		tx.Warn(strays...)
		w, err := save.OpenOwn(tx, r.Workspace)
		if err != nil {
			return Result{}, err
		}
		chosen, err := lookup.Choose(w, r.Scope, r.Records)
		if err != nil {
			return Result{}, err
		}
		return Drafts(w, Options{
			Drafts: chosen.Drafts, Named: len(r.Records) > 0, Message: r.Message, dryRun: r.DryRun,
			Refusals: slices.Concat(w.UnsavedProblems(chosen.Covers), lookup.Expect(w, r.Expect, chosen.Drafts)),
		})
	})
}

// publishing is a publication under way. Its methods are the steps.
type publishing struct {
	*txn.Workspace
	Options
	merged *merge.Plan
}

// Drafts is the one way onto live.
func Drafts(w *txn.Workspace, what Options) (Result, error) {
	p := &publishing{Workspace: w, Options: what}
	if err := p.mergeIntoLive(); err != nil {
		return Result{}, err
	}
	result, entry := p.result(), p.ledgerEntry()
	events := p.sendBeforeEvents()
	commit := p.stageLive(entry)

	if refusals := p.preMerge(commit); len(refusals) > 0 {
		return Result{Workspace: p.Name(), Commit: p.Live.Commit, DryRun: p.dryRun, Conflicts: report.ConflictsIn(p.Workspace, p.merged)}, refusals
	}
	if p.dryRun || len(p.merged.Steps) == 0 {
		return result, nil
	}
	if err := p.leaveDrafts(commit, entry.String()); err != nil {
		return Result{}, err
	}
	if err := p.moveLive(commit, entry.Title()); err != nil {
		return Result{}, err
	}
	p.queueAfterEvents(events, commit)
	result.Commit = commit
	return result, nil
}

// mergeIntoLive merges by ID and field, and restores IDs and unique fields.
func (p *publishing) mergeIntoLive() (err error) {
	how := merge.Drafts
	if p.IsLive() {
		how = merge.InPlace
	}
	p.merged, err = how(p.Tx.Batch, p.Sides, p.Drafts)
	return err
}

// preMerge runs the hook that nothing skips.
func (p *publishing) preMerge(commit repo.Hash) problem.List {
	m := p.Tx.HookInput(p.merged)
	m.Named, m.Reviewed, m.Rights, m.DryRun = p.Named, p.Reviewed, p.rights, p.dryRun
	if len(p.Refusals) == 0 {
		m.Store = func() (repo.Hash, error) { return commit, p.Tx.Batch.Flush() }
	}
	refusals, warnings := p.Tx.Site.Hooks.PreMerge(p.Tx.Ctx, m)
	p.Tx.Warn(warnings...)
	return append(refusals, p.Refusals...)
}

// leaveDrafts stages the workspace as it will be: without what was published, and with live merged in.
func (p *publishing) leaveDrafts(commit repo.Hash, message string) error {
	if p.IsLive() {
		return nil
	}
	live := p.Live
	if p.merged.MovesLive() {
		live = p.merged.Result(p.Tx.Ctx)
		live.Commit = commit
	}
	tree, state, err := p.merged.Published()
	if err != nil {
		return err
	}
	if !p.merged.MovesLive() {
		// Live has no commit to hold the values that were dropped, so the branch does.
		p.Change(merge.NewSides(live, p.Work.Other(tree), state), p.Tx.Guard.User, message)
		state = p.State.With(p.State.Drafts)
	}
	return txn.MergeLiveIn(p.Workspace, live, tree, state, p.merged.Whole() && p.merged.MovesLive())
}

// moveLive is the commit point. Once live has moved the publish has happened,
// and if the workspace's refs fail to follow, the next write finishes that.
func (p *publishing) moveLive(commit repo.Hash, title string) error {
	tx := p.Tx
	if commit == tx.Live.Commit {
		return storeUnlessLive(p.Workspace, title)
	}
	updates := []repo.RefUpdate{{Ref: draft.Branch(content.Live), Old: tx.Live.Commit, New: commit}}
	if !p.IsLive() {
		own, err := p.RefUpdates(tx.Guard.User, title)
		if err != nil {
			return err
		}
		updates = append(updates, own...)
	}
	moved, err := tx.Apply(updates...)
	if moved == 0 || tx.InDoubt {
		return cmp.Or(err, repo.ErrMoved)
	}
	tx.Published, tx.Site.Finished = commit, commit
	tx.Site.Log.Info("published", "commit", commit.Short(), "workspace", p.Name(), "user", tx.Guard.User)
	if err != nil {
		tx.WarnAndRetryLater("bring the workspace up to date", err)
	} else if !p.IsLive() {
		p.MarkStored()
	}
	return nil
}

func storeUnlessLive(w *txn.Workspace, message string) error {
	if w.IsLive() {
		return nil
	}
	return w.Store(w.Tx.Guard.User, message)
}
