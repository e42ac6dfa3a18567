package workspace

import (
	"cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/draft"
	"github.com/stet-content/stet/internal/ledger"
	"github.com/stet-content/stet/internal/merge"
	"github.com/stet-content/stet/internal/status"
	"github.com/stet-content/stet/repo"
)

// describePublish says what a plan does, for the user.
func (b *branch) describePublish(plan *merge.Plan, p publication) PublishResult {
	result := PublishResult{Workspace: b.name(), Commit: b.Live.Commit, DryRun: p.dryRun, Kept: b.kept(plan), Swept: b.swept(plan)}
	for _, step := range plan.Steps {
		if step.Idle() || step.Draft == nil && step.Result.IsZero() || !b.reads(step.Path()) {
			continue
		}
		change := Change{Fields: b.changedFields(step.Before(), step.Result)}
		if step.Draft != nil {
			change = b.describeAs(step.Draft, change.Fields)
		}
		change.ID, change.Lang, change.Path, change.From, change.Change = step.Key.ID, step.Key.Lang, step.Path(), step.MovedFrom(), step.Kind()
		if !p.dryRun {
			change.Status, change.Stage, change.At, change.Locked, change.Waiting = status.Published, "", nil, false, false
		}
		result.Changes = append(result.Changes, change)
	}
	return result
}

// ledgerEntry says what a plan does, for history.
func (b *branch) ledgerEntry(plan *merge.Plan, p publication) ledger.Entry {
	entry := ledger.Entry{Message: p.message, Publisher: b.op.guard.User, Workspace: b.name(), State: b.stored.Commit}
	for _, step := range plan.Steps {
		for _, k := range step.Kept {
			entry.Kept = append(entry.Kept, ledger.Kept{Path: step.Path(), Field: k.Field.String(), Live: k.Live, Draft: k.Draft})
		}
		if !step.Idle() {
			entry.Changes = append(entry.Changes, b.ledgerChange(step, p))
		}
	}
	return entry
}

func (b *branch) ledgerChange(step *merge.Step, p publication) ledger.Change {
	change := ledger.Change{ID: step.Key.ID, Lang: step.Key.Lang, Kind: step.Kind(), Path: step.Path(), From: step.MovedFrom()}
	d := step.Draft
	if d == nil {
		change.Version, change.Base, change.Carried, change.Authors = draft.NewVersion(), step.Live.File.Hash, true, step.Carrier.Draft.Authors
		d = step.Carrier.Draft
	} else {
		change.Version, change.Parent, change.Base, change.Was = d.Version, d.Parent, d.Base.Hash, d.Status
		change.Authors, change.Comments = d.Authors, d.Comments
		change.InPlace = b.isLive() && !p.reviewed && step.Live != nil && !step.Result.IsZero()
	}
	for _, stage := range b.op.guard.Review(d, step.Places()...).Stages {
		change.Stages = append(change.Stages, stage.Name)
		for _, user := range stage.Approvers {
			change.Approvers = draft.WithUser(change.Approvers, user)
		}
	}
	return change
}

// stageLive returns the commit that live would move to, which is its tip if
// nothing changes. A whole workspace is the second parent, so that its authors
// and drafts stay in history.
func (b *branch) stageLive(plan *merge.Plan, entry ledger.Entry) repo.Hash {
	if !plan.MovesLive() {
		return b.Live.Commit
	}
	parents := []repo.Hash{b.Live.Commit}
	if plan.Whole() && !b.isLive() && b.State.Tip != b.Live.Commit {
		parents = append(parents, b.State.Tip)
	}
	author := entry.Publisher
	if authors := entry.Changes[0].Authors; len(authors) > 0 {
		author = authors[0]
	}
	return b.op.batch.AddCommit(repo.Commit{
		Tree: plan.Tree, Parents: parents, Message: entry.String(),
		Author: b.op.signature(author), Committer: b.op.signature(entry.Publisher),
	})
}

// publishEvents sends the before-events of a plan, notes in p what their
// handlers refuse or ask for, and returns the after-events.
func (b *branch) publishEvents(plan *merge.Plan, p *publication) (after []hooks.Event) {
	sent := p.rights != nil
	var before []hooks.Event
	files := map[Path]draft.Placed{}
	for _, step := range plan.Steps {
		if step.Idle() || sent && step.Draft != nil {
			continue
		}
		from := status.Published
		if step.Draft != nil {
			from = b.op.guard.Review(step.Draft, step.Places()...).Status
		}
		t, _ := status.Next(status.Save{From: cmp.Or(from, status.Draft), Action: status.Publish}) // valid from every status
		event := hooks.Event{
			Workspace: b.name(), Actor: b.op.guard.User, Action: status.Publish, Message: p.message,
			ID: step.Key.ID, Lang: step.Key.Lang, Path: step.Path(), From: step.MovedFrom(), Change: step.Kind(),
			Transition: hooks.Transition{From: t.From, To: t.To, NewVersion: t.NewVersion},
		}
		after = appendEvents(after, event, t.After)
		event.Right, event.DryRun, files[event.Path] = acl.Publish, p.dryRun, step.Result
		before = appendEvents(before, event, t.Before)
	}
	if sent {
		return after
	}
	refusals, warnings := b.op.site.hooks.Before(b.op.ctx, before, func(path Path) string { return b.text(files[path]) })
	b.op.warn(warnings...)
	p.refusals, p.rights = append(p.refusals, refusals...), map[Path]acl.Right{}
	for _, event := range before {
		p.rights[event.Path] = event.Right
	}
	return after
}

// send queues the after-events of a publish.
func (op *operation) send(events []hooks.Event, commit repo.Hash) {
	for _, event := range events {
		event.Commit = commit
		op.events = append(op.events, event)
	}
}
