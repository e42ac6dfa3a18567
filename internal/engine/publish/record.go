package publish

import (
	"cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/repo"
)

// result says what the publish does, for the user.
func (p *publishing) result() Result {
	result := Result{Workspace: p.Name(), Commit: p.Live.Commit, DryRun: p.dryRun, Kept: report.KeptIn(p.Workspace, p.merged), Swept: report.SweptIn(p.Workspace, p.merged)}
	for _, step := range p.merged.Steps {
		if step.Idle() || step.Draft == nil && step.Result.IsZero() || !p.Reads(step.Path()) {
			continue
		}
		change := report.Change{Fields: report.ChangedFields(p.Workspace, step.Before(), step.Result)}
		if step.Draft != nil {
			change = report.ChangeWith(p.Workspace, step.Draft, change.Fields)
		}
		change.ID, change.Lang, change.Path, change.From, change.Change = step.Key.ID, step.Key.Lang, step.Path(), step.MovedFrom(), step.Kind()
		if !p.dryRun {
			change.Status, change.Stage, change.At, change.Locked, change.Waiting = status.Published, "", nil, false, false
		}
		result.Changes = append(result.Changes, change)
	}
	return result
}

// ledgerEntry says what the publish does, for history.
func (p *publishing) ledgerEntry() ledger.Entry {
	entry := ledger.Entry{Message: p.Message, Publisher: p.Tx.Guard.User, Workspace: p.Name(), State: p.Stored.Commit}
	for _, step := range p.merged.Steps {
		for _, k := range step.Kept {
			entry.Kept = append(entry.Kept, ledger.Kept{Path: step.Path(), Field: k.Field.String(), Live: k.Live, Draft: k.Draft})
		}
		if !step.Idle() {
			entry.Changes = append(entry.Changes, p.ledgerChange(step))
		}
	}
	return entry
}

func (p *publishing) ledgerChange(step *merge.Step) ledger.Change {
	change := ledger.Change{ID: step.Key.ID, Lang: step.Key.Lang, Kind: step.Kind(), Path: step.Path(), From: step.MovedFrom()}
	d := step.Draft
	if d == nil {
		change.Version, change.Base, change.Carried, change.Authors = draft.NewVersion(), step.Live.File.Hash, true, step.Carrier.Draft.Authors
		d = step.Carrier.Draft
	} else {
		change.Version, change.Parent, change.Base, change.Was = d.Version, d.Parent, d.Base.Hash, d.Status
		change.Authors, change.Comments = d.Authors, d.Comments
		change.InPlace = p.IsLive() && !p.Reviewed && step.Live != nil && !step.Result.IsZero()
	}
	for _, stage := range p.Tx.Guard.Review(d, step.Places()...).Stages {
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
func (p *publishing) stageLive(entry ledger.Entry) repo.Hash {
	if !p.merged.MovesLive() {
		return p.Live.Commit
	}
	parents := []repo.Hash{p.Live.Commit}
	if p.merged.Whole() && !p.IsLive() && p.State.Tip != p.Live.Commit {
		parents = append(parents, p.State.Tip)
	}
	author := entry.Publisher
	if authors := entry.Changes[0].Authors; len(authors) > 0 {
		author = authors[0]
	}
	return p.Tx.Batch.AddCommit(repo.Commit{
		Tree: p.merged.Tree, Parents: parents, Message: entry.String(),
		Author: p.Tx.Signature(author), Committer: p.Tx.Signature(entry.Publisher),
	})
}

// sendBeforeEvents notes what their handlers refuse or ask for, and returns the after-events.
func (p *publishing) sendBeforeEvents() (after []hooks.Event) {
	sent := p.rights != nil
	var before []hooks.Event
	files := map[content.Path]draft.Placed{}
	for _, step := range p.merged.Steps {
		if step.Idle() || sent && step.Draft != nil {
			continue
		}
		from := status.Published
		if step.Draft != nil {
			from = p.Tx.Guard.Review(step.Draft, step.Places()...).Status
		}
		t, _ := status.Next(status.Save{From: cmp.Or(from, status.Draft), Action: status.Publish}) // valid from every status
		event := hooks.Event{
			Workspace: p.Name(), Actor: p.Tx.Guard.User, Action: status.Publish, Message: p.Message,
			ID: step.Key.ID, Lang: step.Key.Lang, Path: step.Path(), From: step.MovedFrom(), Change: step.Kind(),
			Transition: hooks.Transition{From: t.From, To: t.To, NewVersion: t.NewVersion},
		}
		after = txn.AppendEvents(after, event, t.After)
		event.Right, event.DryRun, files[event.Path] = acl.Publish, p.dryRun, step.Result
		before = txn.AppendEvents(before, event, t.Before)
	}
	if sent {
		return after
	}
	refusals, warnings := p.Tx.Site.Hooks.Before(p.Tx.Ctx, before, func(path content.Path) string { return p.Text(files[path]) })
	p.Tx.Warn(warnings...)
	p.Refusals, p.rights = append(p.Refusals, refusals...), map[content.Path]acl.Right{}
	for _, event := range before {
		p.rights[event.Path] = event.Right
	}
	return after
}

func (p *publishing) queueAfterEvents(events []hooks.Event, commit repo.Hash) {
	for _, event := range events {
		event.Commit = commit
		p.Tx.Events = append(p.Tx.Events, event)
	}
}
