package workspace

import (
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// stage makes next the workspace, in memory. If its files differ, or it takes
// in other commits, the branch gets a new commit.
func (b *branch) stage(next *merge.Sides, by User, message string, merged ...repo.Hash) {
	if next.Work.Hash != b.Work.Hash || len(merged) > 0 {
		signature := b.op.signature(by)
		next.State.Tip = b.op.batch.AddCommit(repo.Commit{
			Tree: next.Work.Hash, Parents: append([]repo.Hash{b.State.Tip}, merged...),
			Author: signature, Committer: signature, Message: message + "\n",
		})
	}
	b.Sides = next
}

// restate makes state the workspace's, in memory, with the same files.
func (b *branch) restate(state *draft.State) { b.Sides = merge.NewSides(b.Live, b.Work, state) }

// updates stages the workspace's state and returns the moves of its refs. The
// state goes first: it names the branch's tip, so the branch can always follow.
func (b *branch) updates(by User, message string) ([]repo.RefUpdate, error) {
	var updates []repo.RefUpdate
	if b.State != b.stored {
		if err := draft.Stage(b.op.batch, b.State, b.op.signature(by), message+"\n"); err != nil {
			return nil, err
		}
		updates = append(updates, repo.RefUpdate{Ref: draft.StateRef(b.name()), Old: b.stored.Commit, New: b.State.Commit})
	}
	if b.ref != b.State.Tip {
		updates = append(updates, repo.RefUpdate{Ref: draft.Branch(b.name()), Old: b.ref, New: b.State.Tip})
	}
	return updates, nil
}

// store writes what is staged for the workspace.
func (b *branch) store(by User, message string) error {
	updates, err := b.updates(by, message)
	if err != nil || len(updates) == 0 {
		return err
	}
	if _, err = b.op.apply(updates...); err == nil {
		b.stood()
	}
	return err
}

// stood notes that the workspace's refs have moved.
func (b *branch) stood() {
	b.stored, b.ref = b.State, b.State.Tip
	b.op.site.states.Remember(b.State)
	b.op.site.schedule.note(b.State)
	b.op.willFollow(b.State)
}

// repair moves a branch that a crash left behind its state.
func (b *branch) repair() error {
	if b.ref == b.State.Tip {
		return nil
	}
	behind, err := b.op.site.isBehind(b.ref, b.State)
	if err != nil {
		return err
	}
	if !behind {
		return b.adopt()
	}
	return b.store(b.op.guard.User, "")
}

// followState moves such a branch without waiting for the workspace's next
// write, so that a fetch gets what status shows. The caller is the writer.
func (s *Site) followState(state *draft.State) error {
	ref, err := s.repo.Ref(draft.Branch(state.Name))
	if err != nil || ref == state.Tip {
		return err
	}
	if behind, err := s.isBehind(ref, state); err != nil || !behind {
		return err
	}
	_, err = s.repo.Batch().Apply(repo.RefUpdate{Ref: draft.Branch(state.Name), Old: ref, New: state.Tip})
	return err
}

func (s *Site) isBehind(branch repo.Hash, state *draft.State) (bool, error) {
	if branch.IsZero() {
		return true, nil
	}
	return s.repo.IsAncestor(branch, state.Commit)
}
