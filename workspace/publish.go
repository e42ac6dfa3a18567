package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/publish"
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
	// Until gives the records an expiry: the daemon unpublishes them at that time. Under a
	// stage it has to have been approved, as [Review.Until].
	Until When `json:"until,omitempty"`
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

// Run publishes.
func (r Publish) Run(ctx context.Context, s Session) (PublishResult, error) {
	result, err := publish.Run(ctx, s.engine, publish.Request(r))
	return PublishResult(result), err
}
