package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/versions"
)

// Forget takes an old version out of a record's log, and gives its children to
// its parent. It is for admins, and erases no bytes from Git.
type Forget struct {
	Scope
	Record  Selector `json:"record"`
	Version Version  `json:"version"`
}

// A ForgetResult names what was forgotten.
type ForgetResult struct {
	Report
	Path    Path    `json:"path"`
	Version Version `json:"version"`
}

// Run forgets the version.
func (r Forget) Run(ctx context.Context, s Session) (ForgetResult, error) {
	result, err := versions.Forget(ctx, s.engine, versions.ForgetRequest(r))
	return ForgetResult(result), err
}

// Restore brings back a deleted record, with its ID, as a draft; or discarded drafts.
type Restore struct {
	Scope
	// Record is in the trash. It brings the translations that were deleted with
	// it, and a deleted folder brings all that went with it.
	Record Selector `json:"record,omitempty"`
	// From is the commit that was given in Undo when drafts were dropped. With
	// Record, it is the name of one of the saves of that record's draft.
	From Revision `json:"from,omitempty"`
}

// Run makes the drafts.
func (r Restore) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := versions.Restore(ctx, s.engine, versions.RestoreRequest(r))
	return EditResult(result), err
}

// Revert undoes a whole publish as a new one, and keeps the changes made since.
// It needs the rights to make and to publish each change, and no new review.
type Revert struct {
	Commit  Revision `json:"commit"`
	Message string   `json:"message,omitempty"`
}

// Run reverts the publish.
func (r Revert) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := versions.Revert(ctx, s.engine, versions.RevertRequest(r))
	return EditResult(result), err
}

// Rollback makes a new version of a record from an old one, with today's ID,
// place, _access and unique fields. A version that was live exactly so, under
// today's stages, goes straight back. Any other becomes a draft in Workspace.
type Rollback struct {
	Scope
	Record  Selector `json:"record"`
	To      Version  `json:"to"`
	Message string   `json:"message,omitempty"`
	// Expect refuses unless a Diff from live to this version still has this digest.
	Expect Digest `json:"expect,omitempty"`
}

// Run rolls the record back.
func (r Rollback) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := versions.Rollback(ctx, s.engine, versions.RollbackRequest(r))
	return EditResult(result), err
}

// Snapshot names the current state of a record, in a workspace or on live, as an archived version.
type Snapshot struct {
	Scope
	// Record may be a folder, which stands for the records under it that have changed since their last snapshot.
	Record Selector `json:"record,omitempty"`
	// All is the same for the whole site, and is for admins.
	All   bool   `json:"all,omitempty"`
	Title string `json:"title,omitempty"`
}

// A SnapshotResult lists the new versions.
type SnapshotResult struct {
	Report
	Versions []LogVersion `json:"versions"`
	// Skipped counts the records that had not changed since their last snapshot.
	Skipped int `json:"skipped"`
}

// Run takes the snapshots.
func (r Snapshot) Run(ctx context.Context, s Session) (SnapshotResult, error) {
	result, err := versions.Snapshot(ctx, s.engine, versions.SnapshotRequest(r))
	return SnapshotResult(result), err
}
