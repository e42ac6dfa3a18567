package workspace

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/push"
	"github.com/stet-content/stet/repo"
)

// Push saves a commit that Git has received as a workspace, which it creates if
// need be. It makes all of the commit's edits, as the session's user, or none.
type Push struct {
	Workspace Name      `json:"workspace"`
	Commit    repo.Hash `json:"commit"`
	// Old is where the pusher saw the branch. The push is refused if it has moved since.
	Old repo.Hash `json:"old,omitzero"`
	// Merge joins Commit with the branch, wherever that is, instead of replacing it.
	Merge bool `json:"merge,omitempty"`
}

// A PushResult is what a push saved.
type PushResult struct {
	EditResult
	// Old is the branch's commit before the push, and zero for a new workspace.
	Old repo.Hash `json:"old,omitzero"`
	// Tip is the branch's commit. It is not the pushed one if Stet had to add to that.
	Tip repo.Hash `json:"tip,omitzero"`
	// Forced says that Old is off the branch now. It stays in the repository.
	Forced bool `json:"forced"`
}

// Run saves the commit.
func (r Push) Run(ctx context.Context, s Session) (PushResult, error) {
	return write(ctx, s, func(op *operation) (PushResult, error) {
		if err := op.needToClone(); err != nil && s.remote {
			return PushResult{}, err
		}
		b, err := op.openOrStart(r.Workspace)
		if err != nil {
			return PushResult{}, err
		}
		if !r.Merge && b.ref != r.Old && b.ref != r.Commit {
			return PushResult{}, problem.New(problem.Conflict, "workspace %s has new edits, which your clone lacks", b.name()).
				Try("take them in, and push again: git pull --rebase origin %s", b.name())
		}
		op.warn(b.unsavedProblems(everywhere)...)
		return receivePush(b, op.guard.User, r.Commit, r.Merge)
	})
}

func (op *operation) openOrStart(name Name) (*branch, error) {
	state, err := op.site.states.Load(name)
	switch {
	case err != nil:
		return nil, err
	case state == nil:
		return op.newBranch(name)
	}
	return op.openOwn(name)
}

// receivePush judges and stores the edits that user has made in commit.
func receivePush(b *branch, user User, commit repo.Hash, merge bool) (PushResult, error) {
	ed, old := b.editor(user), b.State.Tip
	if b.State.Commit.IsZero() {
		old = repo.Hash{}
	}
	p := &push.Push{Repo: b.op.site.repo, Editor: ed, By: b.op.signature(user), Commit: commit, Merge: merge}
	edits, err := p.Edits(b.op.ctx)
	if err != nil {
		return PushResult{}, err
	}
	edits, next, err := b.judge(ed, edits, false)
	if err = cmp.Or(err, edit.Problems(edits).Err()); err != nil {
		return PushResult{}, err
	}
	if tip := p.Tip(next.Work.Hash); tip != old {
		b.Sides, next.State.Tip = next, tip
	}
	if err := b.store(user, "Push "+commit.Short()); err != nil {
		return PushResult{}, err
	}
	b.op.warn(p.Warnings...)
	b.tell(ed, edits, repo.Hash{})
	saved, err := b.edited(edits)
	return PushResult{EditResult: saved, Old: old, Tip: b.State.Tip, Forced: p.Forced()}, err
}

// adopt takes in a branch that was made or moved with git alone, as if it had
// been pushed. Only the operator could have done that, so it is done in their
// default name. The workspace is as it was if that is refused.
func (b *branch) adopt() error {
	moved, user := b.ref, b.Live.Policy.FirstAdmin()
	if _, err := receivePush(b, user, moved, false); err != nil {
		return append(problem.From(err),
			problem.New(problem.Conflict, "the branch %s was moved without stet, to %s, which cannot be saved", b.name(), moved.Short()).
				Try("on the site's machine, put it back with: git -C repo.git branch -f %s %s", b.name(), b.State.Tip))
	}
	b.op.note("the branch " + string(b.name()) + " was moved without stet; its changes are now drafts by " + string(user))
	return nil
}
