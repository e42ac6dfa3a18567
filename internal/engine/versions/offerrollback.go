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
	"github.com/stet-content/stet/internal/rules/status"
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

// RollbackOffers works out the offers.
func RollbackOffers(ctx context.Context, s txn.Session, r RollbackOffersRequest) (RollbackOffersResult, error) {
	return txn.Read(ctx, s, func(tx *txn.Tx) (result RollbackOffersResult, err error) {
		c, in, err := OpenHistoryIn(tx, r.Workspace)
		if err != nil {
			return result, err
		}
		record, err := c.Find(in, r.Scope, r.Record)
		if err != nil {
			return result, err
		}
		now := c.Now(record.thread)
		tree, err := c.tree(record)
		if err != nil || !now.Live() || s.ReadOnly() {
			return result, err
		}
		old := slices.DeleteFunc(tree, func(v *history.Version) bool {
			return v.Status != status.PreviouslyPublished && v.Status != status.Archived || !slices.Contains(r.Versions, v.Name)
		})
		if len(old) == 0 {
			return result, nil
		}
		// The rights that it needs are the same for every version.
		live := tx.LiveWorkspace()
		straight := mayRollBack(live, now.Path, old[0])
		branches, err := tx.Workspaces()
		for _, w := range branches {
			if mayRollBack(w, now.Path, old[0]) {
				result.Workspaces = append(result.Workspaces, w.Name())
			}
		}
		for _, v := range old {
			switch direct := c.NeedsReview(v, now) == "" || lookup.Unversioned(live, now.Path); {
			case direct && straight:
				result.Straight = append(result.Straight, v.Name)
			case !direct && (straight || len(result.Workspaces) > 0):
				result.AsDraft = append(result.AsDraft, v.Name)
			}
		}
		return result, err
	})
}

// mayRollBack takes the record's path on live.
func mayRollBack(w *txn.Workspace, path content.Path, v *history.Version) bool {
	d := w.DraftAt(cmp.Or(lookup.PathOf(w, w.Live.Key(path)), path))
	if d == nil || w.Review(d).Locked {
		return false
	}
	e, _, err := rollBack(w, d, w.Live.Entry(path), v)
	return err == nil && len(e.Objections) == 0
}
