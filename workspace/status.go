package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/inspect"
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
	// Build is live's, for the site. A workspace's is in its summary.
	Build *Build `json:"build,omitempty"`

	Workspace *Summary   `json:"workspace,omitempty"`
	Changes   []Change   `json:"changes"`
	Kept      []Kept     `json:"kept"`
	Swept     []Swept    `json:"swept"`
	Conflicts []Conflict `json:"conflicts"`
	// Unsaved lists the folder's edits that were refused. The warnings say why.
	Unsaved []Path `json:"unsaved"`
	// Ignored counts the new files in the folder that are not content. A folder of them counts as one.
	Ignored int `json:"ignored,omitempty"`

	// Workspaces is set for the site.
	Workspaces []Summary `json:"workspaces,omitempty"`
	// Waiting is for the user to approve, Rejected for them to rework, and Ready for them to publish.
	Waiting   []Pending `json:"waiting"`
	Rejected  []Pending `json:"rejected"`
	Ready     []Pending `json:"ready"`
	Scheduled []Pending `json:"scheduled"`
	// Expiring are the live records that are to be unpublished, soonest first: all of
	// them for the site, and for a workspace those that it set or has a draft of.
	Expiring []Expiry `json:"expiring,omitempty"`
}

// Pending is a [Change] in a Workspace that waits for the user, or for its time.
// [inspect.Pending] declares its fields.
type Pending = inspect.Pending

// Run reports the status.
func (r GetStatus) Run(ctx context.Context, s Session) (StatusResult, error) {
	result, err := inspect.Status(ctx, s.engine, inspect.StatusRequest(r))
	return StatusResult(result), err
}
