package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/track"
	"github.com/stet-content/stet/repo"
)

// Sync fetches the hosted branch that the site tracks, and moves live to its tip.
// It also finds out what became of a publish that the host did not answer.
type Sync struct {
	// Reset follows a branch that was rewritten. It is for admins.
	Reset bool `json:"reset,omitempty"`
	// Background only asks the daemon to sync now, and does not wait for that.
	Background bool `json:"background,omitempty"`
}

// A SyncResult says how live moved. Its warnings list what Stet would have refused in the new commits.
type SyncResult struct {
	Report
	// Old is live's tip before, and Commit afterwards.
	Old    repo.Hash `json:"old"`
	Commit repo.Hash `json:"commit"`
	// Taken counts the commits that came in, and Sent those that a site sent as it started to track.
	Taken int  `json:"taken"`
	Sent  int  `json:"sent"`
	Reset bool `json:"reset"`
	// Restored lists the workspaces that have the publishes that a reset dropped, as drafts.
	Restored []Name `json:"restored"`
}

// UpstreamHealth says whether live is following the hosted branch.
// [track.UpstreamHealth] declares its fields.
type UpstreamHealth = track.UpstreamHealth

// Run syncs.
func (r Sync) Run(ctx context.Context, s Session) (SyncResult, error) {
	result, err := track.Sync(ctx, s.engine, track.SyncRequest(r))
	return SyncResult(result), err
}
