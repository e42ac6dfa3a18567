package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/draft"
	"github.com/stet-content/stet/internal/problem"
	"github.com/stet-content/stet/internal/when"
	"github.com/stet-content/stet/repo"
)

// GetStatus describes a workspace's drafts or, without a workspace, the site.
// Whatever would block a publish is among the warnings.
type GetStatus struct {
	Scope
}

// A StatusResult is where things stand, for one user.
type StatusResult struct {
	Report
	User User      `json:"user"`
	Live repo.Hash `json:"live"`

	Workspace *Summary   `json:"workspace,omitempty"`
	Changes   []Change   `json:"changes"`
	Kept      []Kept     `json:"kept"`
	Swept     []Swept    `json:"swept"`
	Conflicts []Conflict `json:"conflicts"`
	// Unsaved lists the folder's edits that were refused. The warnings say why.
	Unsaved []Path `json:"unsaved"`

	// Workspaces is set for the site.
	Workspaces []Summary `json:"workspaces,omitempty"`
	Waiting    []Pending `json:"waiting"`
	Scheduled  []Pending `json:"scheduled"`
}

// Pending is a draft that waits for the user's approval, or for its time.
type Pending struct {
	Workspace Name `json:"workspace"`
	Change
}

// Run reports the status.
func (r GetStatus) Run(ctx context.Context, s Session) (StatusResult, error) {
	strays := s.sweepLive(ctx)
	if r.Workspace == "" {
		s.saveFolders(ctx)
	}
	return readIn(ctx, s, r.Workspace, func(b *branch) (StatusResult, error) {
		op := b.op
		op.warn(strays...)
		result := StatusResult{User: op.guard.User, Live: op.live.Commit}
		if !b.isLive() {
			return result, b.status(&result)
		}
		if err := op.needUser(); err != nil {
			return StatusResult{}, err
		}
		branches, err := op.branches()
		for _, b := range branches {
			b.pending(&result)
		}
		result.Workspaces = summaries(branches)
		return result, err
	})
}

func (b *branch) status(result *StatusResult) error {
	plan, err := b.plan()
	if err != nil {
		return err
	}
	for _, d := range b.shown(b.State.Drafts) {
		result.Changes = append(result.Changes, b.describe(d))
	}
	result.Workspace, result.Kept, result.Swept, result.Conflicts = new(b.summary()), b.kept(plan), b.swept(plan), b.conflicts(plan)
	b.pending(result)
	if b.guest {
		return nil
	}
	for _, u := range b.unsaved {
		if b.reads(u.Path) {
			result.Unsaved = append(result.Unsaved, u.Path)
		}
	}
	refusals, warnings := b.op.site.hooks.PreMerge(b.op.ctx, b.op.merge(plan))
	b.op.warn(refusals...)
	b.op.warn(warnings...)
	b.op.warn(b.unsavedProblems(everywhere)...)
	return nil
}

// pending adds the drafts that wait for the user or for their time.
func (b *branch) pending(result *StatusResult) {
	for _, d := range b.State.Drafts {
		if !d.Status.Pending() || len(d.Submitters) == 0 && d.Schedule == nil || !b.shows(d) {
			continue
		}
		if b.op.guard.Awaited(b.review(d)) {
			result.Waiting = append(result.Waiting, Pending{b.name(), b.describe(d)})
		}
		if d.Schedule != nil {
			result.Scheduled = append(result.Scheduled, Pending{b.name(), b.describe(d)})
			b.warnOfSchedule(d)
		}
	}
}

func (b *branch) warnOfSchedule(d *draft.Draft) {
	at := when.Format(d.Schedule.At.In(b.op.now.Location()))
	switch g := b.op.guard; {
	case d.Schedule.Refusal != "":
		// The reason was worded for the user who scheduled it, and may name what others cannot read.
		reason := "ask " + string(d.Schedule.User) + " why"
		if g.User == d.Schedule.User || b.op.readsAll {
			reason = d.Schedule.Refusal
		}
		b.op.warn(problem.New(problem.Stage, "the publish scheduled for %s was refused: %s", at, reason).At(d.Path()).
			Try("once that is put right, publish it by name or schedule it again"))
	case !b.op.site.running.Load():
		b.op.warn(problem.New(problem.Stage, "it is scheduled for %s, but no daemon is running to publish it", at).At(d.Path()).
			Try("run: stet serve"))
	}
}
