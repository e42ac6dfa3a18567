package workspace

import (
	"context"
	"time"

	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/unpublish"
	"github.com/stet-content/stet/repo"
)

// Unpublish takes a record or a page off live, and keeps it in the workspace as a
// draft, with its ID, its translations and any edit. It is checked as a delete is.
// Under a stage it drafts that delete, and is refused until the draft is approved.
type Unpublish struct {
	Scope
	Record Selector `json:"record"`
	// Recursive allows a page that has subpages.
	Recursive bool `json:"recursive,omitempty"`
	// At leaves it to the daemon, for that time.
	At      When   `json:"at,omitempty"`
	Message string `json:"message,omitempty"`
}

// An UnpublishResult is what left live, or will.
type UnpublishResult struct {
	Report
	Workspace Name `json:"workspace"`
	// Commit is live's new tip if the records have left it. At is set if they are still to.
	Commit repo.Hash  `json:"commit,omitzero"`
	At     *time.Time `json:"at,omitempty"`
	// Drafted says, beside a refusal by a stage, that the workspace has the delete that the stage has to approve.
	Drafted   bool       `json:"drafted,omitempty"`
	Changes   []Change   `json:"changes"`
	Conflicts []Conflict `json:"conflicts,omitempty"`
}

// An Expiry is a live record that is to be unpublished at a time. [report.Expiry] declares its fields.
type Expiry = report.Expiry

// Run unpublishes.
func (r Unpublish) Run(ctx context.Context, s Session) (UnpublishResult, error) {
	result, err := unpublish.Run(ctx, s.engine, unpublish.Request(r))
	return UnpublishResult(result), err
}
