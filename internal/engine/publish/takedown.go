package publish

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// A TakeDown unpublishes records by deletes that were drafted on live itself, in
// memory. So it does not matter what the workspace has done to them, or how far it is behind.
type TakeDown struct {
	// Deletes is live with those drafts.
	Deletes *merge.Sides
	// From is the workspace whose rules the publish goes by.
	From    content.Workspace
	Message string
	DryRun  bool
}

// Run publishes the deletes, with every check. w keeps the records as new drafts.
// If From no longer exists, w is live, and the records are left in the trash.
func (t TakeDown) Run(w *txn.Workspace) (Result, error) {
	state := (&draft.State{Name: t.From, Tip: w.Live.Commit, Live: w.Live.Commit}).With(t.Deletes.State.Drafts)
	return Drafts(w, Options{
		Drafts:   state.Drafts,
		Named:    true,
		Message:  t.Message,
		Reviewed: w.IsLive(), // it is no edit in place: the stages are checked, as From's
		dryRun:   t.DryRun,
		apart:    merge.NewSides(w.Live, t.Deletes.Work, state),
	})
}
