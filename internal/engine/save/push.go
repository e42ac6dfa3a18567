package save

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/push"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/repo"
)

// PushRequest has the fields of workspace.Push, which documents them.
type PushRequest struct {
	Workspace content.Workspace
	Commit    repo.Hash
	Old       repo.Hash
	Merge     bool
}

// PushResult has the fields of workspace.PushResult, which documents them.
type PushResult struct {
	report.Edit
	Old    repo.Hash
	Tip    repo.Hash
	Forced bool
}

// Push saves the edits in a commit that Git has received, all or none. It creates the workspace if there is none.
func Push(ctx context.Context, s txn.Session, r PushRequest) (PushResult, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (PushResult, error) {
		if s.Remote {
			if err := needToClone(tx); err != nil {
				return PushResult{}, err
			}
		}
		w, err := openOrCreate(tx, r.Workspace)
		if err != nil {
			return PushResult{}, err
		}
		movedSinceFetch := w.Ref != r.Old && w.Ref != r.Commit
		if movedSinceFetch && !r.Merge {
			return PushResult{}, problem.New(problem.Conflict, "workspace %s has new edits, which your clone lacks", w.Name()).
				Try("take them in, and push again: git pull --rebase origin %s", w.Name())
		}
		tx.Warn(w.UnsavedProblems(txn.Everywhere)...)
		return receivePush(w, tx.Guard.User, r.Commit, r.Merge)
	})
}

func openOrCreate(tx *txn.Tx, name content.Workspace) (*txn.Workspace, error) {
	state, err := tx.Site.States.Load(name)
	switch {
	case err != nil:
		return nil, err
	case state == nil:
		return tx.NewWorkspace(name)
	}
	return OpenAsMember(tx, name)
}

// receivePush checks and stores the edits that user has made in commit.
func receivePush(w *txn.Workspace, user content.User, commit repo.Hash, merge bool) (PushResult, error) {
	var old repo.Hash // stays zero for a new workspace
	if !w.State.Commit.IsZero() {
		old = w.State.Tip
	}
	before := w.Work
	ed := Editor(w, user)
	p := &push.Push{Repo: w.Tx.Site.Repo, Editor: ed, By: w.Tx.Signature(user), Commit: commit, Merge: merge}
	edits, err := p.Edits(w.Tx.Ctx)
	if err != nil {
		return PushResult{}, err
	}
	edits, next, err := Check(w, ed, edits, false)
	if err != nil {
		return PushResult{}, err
	}
	if refusals := edit.Problems(edits); len(refusals) > 0 {
		return PushResult{}, refusals
	}
	// Unlike other saves, this one keeps the pusher's commits as the branch's history.
	if tip := p.Tip(next.Work.Hash); tip != old {
		next.State.Tip = tip
		next.State.OnlySaves = false
		w.Sides = next
	}
	if err := w.Store(user, "Push "+commit.Short()); err != nil {
		return PushResult{}, err
	}
	w.Tx.Warn(p.Warnings...)
	QueueEvents(w, ed, edits, repo.Hash{})
	saved, err := Result(w, edits)
	if err == nil {
		err = DropIgnored(w, user, before)
	}
	return PushResult{Edit: saved, Old: old, Tip: w.State.Tip, Forced: p.Forced()}, err
}

// Adopt takes in a branch that was made or moved with git alone, as if it had
// been pushed. Only the operator could have done that, so it is done in their
// default name, the first admin's. If it is refused, the workspace stays as it was.
func Adopt(w *txn.Workspace) error {
	moved, user := w.Ref, w.Live.Policy.FirstAdmin()
	if _, err := receivePush(w, user, moved, false); err != nil {
		return append(problem.From(err),
			problem.New(problem.Conflict, "the branch %s was moved without stet, to %s, which cannot be saved", w.Name(), moved.Short()).
				Try("on the site's machine, put it back with: git -C repo.git branch -f %s %s", w.Name(), w.State.Tip))
	}
	w.Tx.Note("the branch " + string(w.Name()) + " was moved without stet; its changes are now drafts by " + string(user))
	return nil
}
