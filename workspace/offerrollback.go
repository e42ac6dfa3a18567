package workspace

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/rules/status"
)

// RollbackOffers says which of a live record's old versions the user may bring back with Rollback.
type RollbackOffers struct {
	Scope
	Record Selector `json:"record"`
	// Versions are the ones to judge, by their full names.
	Versions []Version `json:"versions"`
}

// A RollbackOffersResult sorts the versions by how they would come back.
type RollbackOffersResult struct {
	Report
	// Straight go live at once. AsDraft become drafts, in one of Workspaces.
	Straight   []Version `json:"straight"`
	AsDraft    []Version `json:"as_draft"`
	Workspaces []Name    `json:"workspaces"`
}

// Run works out the offers.
func (r RollbackOffers) Run(ctx context.Context, s Session) (RollbackOffersResult, error) {
	return read(ctx, s, func(op *operation) (result RollbackOffersResult, err error) {
		c, in, err := op.openChronicle(r.Workspace)
		if err != nil {
			return result, err
		}
		record, err := c.find(in, r.Scope, r.Record)
		if err != nil {
			return result, err
		}
		now := c.Now(record.thread)
		tree, err := c.tree(record)
		if err != nil || !now.Live() || s.readOnly() {
			return result, err
		}
		old := slices.DeleteFunc(tree, func(v *history.Version) bool {
			return v.Status != status.PreviouslyPublished && v.Status != status.Archived || !slices.Contains(r.Versions, v.Name)
		})
		if len(old) == 0 {
			return result, nil
		}
		// The rights that it needs are the same for every version.
		live := op.liveBranch()
		straight := mayRollBack(live, now.Path, old[0])
		branches, err := op.branches()
		for _, b := range branches {
			if mayRollBack(b, now.Path, old[0]) {
				result.Workspaces = append(result.Workspaces, b.name())
			}
		}
		for _, v := range old {
			switch direct := c.NeedsReview(v, now) == "" || live.unversioned(now.Path); {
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
func mayRollBack(b *branch, path Path, v *history.Version) bool {
	d := b.DraftAt(cmp.Or(b.pathOf(b.Live.Key(path)), path))
	if d == nil || b.review(d).Locked {
		return false
	}
	e, _, err := rollBack(b, d, b.Live.Entry(path), v)
	return err == nil && len(e.Objections) == 0
}
