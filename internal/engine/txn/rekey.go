package txn

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// sidesOf returns the sides of a workspace whose branch holds tree. If the policy
// has changed how files are known, its drafts get the keys that they have now.
func sidesOf(tx *Tx, live *index.View, tree repo.Hash, state *draft.State) *merge.Sides {
	if len(state.Drafts)+len(state.Archived) == 0 {
		return merge.NewSides(live, live.Other(tree), state)
	}
	live = UnderOwnPolicy(tx, live)
	sides := merge.NewSides(live, live.Other(tree), state)
	if !keysMayDiffer(tx, live, state) {
		return sides
	}
	return merge.NewSides(live, sides.Work, sides.Rekeyed())
}

// UnderOwnPolicy returns the view of what a publish makes live, under the policy that it publishes.
func UnderOwnPolicy(tx *Tx, live *index.View) *index.View {
	if live == tx.Live || live.File(content.PolicyPath) == tx.Live.File(content.PolicyPath) {
		return live
	}
	next, err := live.ReadPolicy()
	if err != nil {
		return live // the pre-merge hook lets no such policy through
	}
	view := live.Under(tx.Ctx, next)
	view.Commit = live.Commit
	return view
}

// keysMayDiffer reports whether the policy reads files differently than when the workspace last merged live.
func keysMayDiffer(tx *Tx, live *index.View, state *draft.State) bool {
	if state.Live == live.Commit {
		return false
	}
	merged, err := tx.Batch.Commit(state.Live)
	if err != nil {
		return false // the drafts stay as they are stored
	}
	then := live.Other(merged.Tree)
	if then.File(content.PolicyPath) != live.File(content.PolicyPath) {
		old, err := then.ReadPolicy()
		if err != nil || old.Shape() != live.Policy.Shape() {
			return true
		}
	}
	// The policy may have been changed and changed back, with drafts saved in between.
	return slices.ContainsFunc(state.Drafts, func(d *draft.Draft) bool { return d.Lang != live.Policy.Names.Lang(d.Path()) })
}
