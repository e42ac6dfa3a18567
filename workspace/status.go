package workspace

import (
	"context"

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
	// Waiting is for the user to approve, Rejected for them to rework, and Ready for them to publish.
	Waiting   []Pending `json:"waiting"`
	Rejected  []Pending `json:"rejected"`
	Ready     []Pending `json:"ready"`
	Scheduled []Pending `json:"scheduled"`
}

// Pending is a draft that waits for the user, or for its time.
type Pending struct {
	Workspace Name `json:"workspace"`
	Change
	// ScheduledBy is who it will be published as.
	ScheduledBy User `json:"scheduled_by,omitempty"`
	// Refused says that its time came, and the publish was refused.
	Refused bool `json:"refused,omitempty"`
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
			addPending(b, &result)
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
	addPending(b, result)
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
