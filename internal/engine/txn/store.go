package txn

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Change makes next the workspace, in memory. If its files differ, or it has
// merged other commits, the branch gets a new commit. Store makes it durable.
func (w *Workspace) Change(next *merge.Sides, by content.User, message string, merged ...repo.Hash) {
	if next.Work.Hash != w.Work.Hash || len(merged) > 0 {
		if len(merged) == 0 {
			message = draft.MarkAsSave(message, w.Name())
		}
		if w.State.Tip == w.State.Live {
			next.State.OnlySaves = true
		}
		signature := w.Tx.Signature(by)
		next.State.Tip = w.Tx.Batch.AddCommit(repo.Commit{
			Tree:      next.Work.Hash,
			Parents:   append([]repo.Hash{w.State.Tip}, merged...),
			Author:    signature,
			Committer: signature,
			Message:   message + "\n",
		})
	}
	w.Sides = next
}

// SetState makes state the workspace's, in memory, with the same files.
func (w *Workspace) SetState(state *draft.State) {
	w.Sides = merge.NewSides(w.Live, w.Work, state)
}

// Store writes what Change and SetState have done to the workspace, if anything.
func (w *Workspace) Store(by content.User, message string) error {
	updates, err := w.refUpdates(by, message)
	if err != nil || len(updates) == 0 {
		return err
	}
	if _, err := w.Tx.Apply(updates...); err != nil {
		return err
	}
	w.markStored()
	return nil
}

// refUpdates adds the workspace's state to the batch and returns the moves of its refs.
func (w *Workspace) refUpdates(by content.User, message string) ([]repo.RefUpdate, error) {
	// The state goes first. It names the branch's tip, so after a crash between
	// the two the branch can still follow.
	var updates []repo.RefUpdate
	if w.State != w.Stored {
		if err := KeepInFlight(w, w.State.Drafts); err != nil {
			return nil, err
		}
		if err := draft.AddState(w.Tx.Batch, w.State, w.Tx.Signature(by), message+"\n"); err != nil {
			return nil, err
		}
		updates = append(updates, repo.RefUpdate{Ref: draft.StateRef(w.Name()), Old: w.Stored.Commit, New: w.State.Commit})
	}
	if w.Ref != w.State.Tip {
		updates = append(updates, repo.RefUpdate{Ref: draft.Branch(w.Name()), Old: w.Ref, New: w.State.Tip})
	}
	return updates, nil
}

// markStored notes that the workspace's refs have moved, and tells all that keep a copy of its state.
func (w *Workspace) markStored() {
	w.Stored = w.State
	w.Ref = w.State.Tip
	w.Tx.Site.States.Remember(w.State)
	w.Tx.Site.Schedule.Note(w.State)
	w.Tx.WillFollow(w.State)
}
