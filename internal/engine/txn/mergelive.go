package txn

import (
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// MergeLiveIn stages the workspace with tree and state, and with live merged in as
// far as that is safe: if the two disagree about the tree, it stays behind.
// inLive says that live has the branch's tip in its history.
func MergeLiveIn(w *Workspace, live *index.View, tree repo.Hash, state *draft.State, inLive bool) error {
	sides := merge.NewSides(live, live.Other(tree), state)
	plan, err := merge.Drafts(w.Tx.Batch, sides, state.Drafts)
	if err != nil {
		return err
	}
	if plan.Clashes() {
		w.Change(sides, w.Tx.Guard.User, "Take the published records from live")
		return nil
	}
	return Rebase(w, plan, inLive)
}

// Rebase stages the workspace on the live that plan merged its drafts into.
func Rebase(w *Workspace, plan *merge.Plan, inLive bool) error {
	live := plan.Live
	tree, state, err := plan.Rebased(w.Tx.Stamp())
	if err != nil {
		return err
	}
	next := merge.NewSides(live, live.Other(tree), state)
	message := "Merge live into " + string(w.Name())
	switch {
	case tree == live.Hash && (inLive || w.State.Tip == w.State.Live):
		state.Tip, w.Sides = live.Commit, next
	case w.State.Live == live.Commit:
		w.Change(next, w.Tx.Guard.User, message)
	default:
		w.Change(next, w.Tx.Guard.User, message, live.Commit)
	}
	return nil
}
