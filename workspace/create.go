package workspace

import (
	"context"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// CreateWorkspace starts a workspace from live and, for the operator, opens its folder.
type CreateWorkspace struct {
	Name     Name `json:"name"`
	NoFolder bool `json:"no_folder,omitempty"`
	// From brings back the deleted workspace of that name instead. It is the
	// commit that DeleteWorkspace gave in Undo.
	From Revision `json:"from,omitempty"`
}

// Run creates the workspace.
func (r CreateWorkspace) Run(ctx context.Context, s Session) (WorkspaceResult, error) {
	return write(ctx, s, func(op *operation) (WorkspaceResult, error) {
		b, err := op.newBranch(r.Name)
		if err == nil && r.From != "" {
			err = undelete(b, r.From)
		} else if err == nil && !b.ref.IsZero() {
			err = b.adopt() // a branch made with git alone keeps its commits
			b.restate(b.State.With(b.State.Drafts))
		}
		if err != nil {
			return WorkspaceResult{}, err
		}
		if !r.NoFolder && !s.remote {
			b.State.Folder = &draft.Folder{Opener: op.guard.User}
		}
		if err := b.store(op.guard.User, "Create workspace "+string(r.Name)); err != nil {
			return WorkspaceResult{}, err
		}
		return withFolder(b)
	})
}

// newBranch returns a workspace that is not stored yet.
func (op *operation) newBranch(name Name) (*branch, error) {
	if err := draft.CheckName(name); err != nil {
		return nil, err
	}
	if refusal := op.guard.NeedMembership(name); refusal != nil {
		return nil, refusal
	}
	names, err := op.site.states.Names()
	if err != nil {
		return nil, err
	}
	for _, other := range names {
		if strings.EqualFold(string(other), string(name)) {
			return nil, problem.New(problem.Usage, "workspace %s exists already", other).
				Try("choose another name, or open it with: stet workspace open %s", other)
		}
	}
	b, err := op.branchOf(&draft.State{
		Name: name, Creator: op.guard.User, Created: op.stamp(), Tip: op.live.Commit, Live: op.live.Commit,
	})
	if err != nil {
		return nil, err
	}
	b.restate(b.State.With(nil))
	op.branch = b
	return b, nil
}

// undelete gives a new workspace the drafts of a deleted one.
func undelete(b *branch, from Revision) error {
	deleted, err := b.op.site.repo.Refs(draft.Trash + repo.Ref(b.name()) + "/")
	if err != nil {
		return err
	}
	for _, commit := range deleted {
		if len(from) < 4 || !strings.HasPrefix(commit.String(), string(from)) {
			continue
		}
		state, err := draft.Read(b.op.batch, commit)
		if err != nil {
			return err
		}
		if refusal := b.op.needToDelete(state, "bring back"); refusal != nil {
			return refusal
		}
		for _, d := range state.Drafts {
			// A time that was set before the delete must not publish by surprise.
			if d.Status == status.Scheduled {
				d.Status, d.Schedule = status.Ready, nil
				b.op.warn(problem.New(problem.Stage, "its schedule was not brought back").At(d.Path()).Try("schedule it again"))
			}
		}
		state.Folder = nil
		was, err := b.op.branchOf(state.With(state.Drafts))
		if err == nil {
			b.Sides, b.stored = was.Sides, &draft.State{}
		}
		return err
	}
	return problem.New(problem.NotFound, "no workspace %s was deleted at %q", b.name(), from).
		Try("use the command that stet workspace delete printed")
}
