package versions

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

// RollbackOffersRequest has the fields of workspace.RollbackOffers, which documents them.
type RollbackOffersRequest struct {
	request.Scope
	Record   request.Selector
	Versions []content.Version
}

// RollbackOffersResult has the fields of workspace.RollbackOffersResult, which documents them.
type RollbackOffersResult struct {
	txn.Report
	Straight   []content.Version
	AsDraft    []content.Version
	Workspaces []content.Workspace
}

// RollbackOffers sorts a record's old versions by how the user could roll back to them.
func RollbackOffers(ctx context.Context, s txn.Session, r RollbackOffersRequest) (RollbackOffersResult, error) {
	return txn.Read(ctx, s, func(tx *txn.Tx) (result RollbackOffersResult, err error) {
		h, w, err := OpenHistoryIn(tx, r.Workspace)
		if err != nil {
			return result, err
		}
		record, err := h.Find(w, r.Scope, r.Record)
		if err != nil {
			return result, err
		}
		now := h.past.Now(record.thread)
		tree, err := h.tree(record)
		if err != nil || !now.Live() || s.ReadOnly() {
			return result, err
		}
		old := slices.DeleteFunc(tree, func(v *history.Version) bool {
			return !v.Past() || !slices.Contains(r.Versions, v.Name)
		})
		if len(old) == 0 {
			return result, nil
		}
		// The rights that it needs are the same for every version.
		live := tx.LiveWorkspace()
		mayPublish := mayRollBack(live, now.Path, old[0])
		workspaces, err := tx.Workspaces()
		for _, w := range workspaces {
			if mayRollBack(w, now.Path, old[0]) {
				result.Workspaces = append(result.Workspaces, w.Name())
			}
		}
		mayDraft := mayPublish || len(result.Workspaces) > 0
		for _, v := range old {
			needsReview := h.past.NeedsReview(v, now) != "" && !lookup.Unversioned(live, now.Path)
			switch {
			case !needsReview && mayPublish:
				result.Straight = append(result.Straight, v.Name)
			case needsReview && mayDraft:
				result.AsDraft = append(result.AsDraft, v.Name)
			}
		}
		return result, err
	})
}

// mayRollBack reports whether the user may roll back, in w, the record that live has at path.
func mayRollBack(w *txn.Workspace, path content.Path, v *history.Version) bool {
	d := w.DraftAt(cmp.Or(lookup.PathOf(w, w.Live.Key(path)), path))
	if d == nil || w.Review(d).Locked {
		return false
	}
	e, _, err := rollbackEdit(w, d, w.Live.Entry(path), v)
	return err == nil && len(e.Objections) == 0
}
