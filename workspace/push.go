package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/repo"
)

// Push saves a commit that Git has received as a workspace, which it creates if
// need be. It makes all of the commit's edits, as the session's user, or none.
//
// Deprecated: only Stet needs this, for its Git server. It keeps working.
type Push struct {
	Workspace Name      `json:"workspace"`
	Commit    repo.Hash `json:"commit"`
	// Old is where the pusher saw the branch. The push is refused if it has moved since.
	Old repo.Hash `json:"old,omitzero"`
	// Merge joins Commit with the branch, wherever that is, instead of replacing it.
	Merge bool `json:"merge,omitempty"`
}

// A PushResult is what a push saved.
//
// Deprecated: only Stet needs this, for its Git server. It keeps working.
type PushResult struct {
	EditResult
	// Old is the branch's commit before the push, and zero for a new workspace.
	Old repo.Hash `json:"old,omitzero"`
	// Tip is the branch's commit. It is not the pushed one if Stet had to add to that.
	Tip repo.Hash `json:"tip,omitzero"`
	// Forced says that Old is off the branch now. It stays in the repository.
	Forced bool `json:"forced"`
}

// Run saves the commit.
func (r Push) Run(ctx context.Context, s Session) (PushResult, error) {
	result, err := save.Push(ctx, s.engine, save.PushRequest(r))
	return PushResult{EditResult: EditResult(result.Edit), Old: result.Old, Tip: result.Tip, Forced: result.Forced}, err
}

// MayClone is refused unless the user may read everything, which is what the
// repository shows to whoever fetches from it or pushes to it.
//
// Deprecated: only Stet needs this, for its Git server. It keeps working.
type MayClone struct{}

// Run answers the request.
func (MayClone) Run(ctx context.Context, s Session) (Report, error) {
	return save.MayClone(ctx, s.engine)
}
