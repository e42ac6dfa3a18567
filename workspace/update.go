package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// UpdateWorkspace merges live into a workspace. With a conflict it changes nothing.
type UpdateWorkspace struct {
	Name Name `json:"name"`
}

// Run updates the workspace.
func (r UpdateWorkspace) Run(ctx context.Context, s Session) (WorkspaceResult, error) {
	return write(ctx, s, func(op *operation) (WorkspaceResult, error) {
		b, err := op.openOwn(r.Name)
		if err != nil {
			return WorkspaceResult{}, err
		}
		plan, err := b.plan()
		if err != nil {
			return WorkspaceResult{}, err
		}
		if refusals := plan.Problems(op.name); len(refusals) > 0 {
			return WorkspaceResult{Workspace: b.summary(), Conflicts: b.conflicts(plan)}, refusals
		}
		before := b.State.Tip
		if err := b.rebase(plan, false); err != nil {
			return WorkspaceResult{}, err
		}
		if b.State.Tip == before {
			return WorkspaceResult{Workspace: b.summary()}, nil
		}
		op.warn(b.unsavedProblems(everywhere)...)
		err = b.store(op.guard.User, "Merge live into "+string(b.name()))
		return WorkspaceResult{Workspace: b.summary(), Changed: true}, err
	})
}

// takeIn stages the workspace with tree and state, and with live merged in as
// far as that is safe: if the two disagree about the tree, it stays behind.
// inLive says that live has the branch's tip in its history.
func (b *branch) takeIn(live *index.View, tree repo.Hash, state *draft.State, inLive bool) error {
	sides := merge.NewSides(live, live.Other(tree), state)
	plan, err := merge.Drafts(b.op.batch, sides, state.Drafts)
	if err != nil {
		return err
	}
	if plan.Clashes() {
		b.stage(sides, b.op.guard.User, "Take the published records from live")
		return nil
	}
	return b.rebase(plan, inLive)
}

// rebase stages the workspace on the live that plan merged its drafts into.
func (b *branch) rebase(plan *merge.Plan, inLive bool) error {
	live := plan.Live
	tree, state, err := plan.Rebased(b.op.stamp())
	if err != nil {
		return err
	}
	next := merge.NewSides(live, live.Other(tree), state)
	message := "Merge live into " + string(b.name())
	switch {
	case tree == live.Hash && (inLive || b.State.Tip == b.State.Live):
		state.Tip, b.Sides = live.Commit, next
	case b.State.Live == live.Commit:
		b.stage(next, b.op.guard.User, message)
	default:
		b.stage(next, b.op.guard.User, message, live.Commit)
	}
	return nil
}
