package workspace

import (
	"context"
	"fmt"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// DeleteWorkspace removes a workspace and its folder. It stays recoverable.
type DeleteWorkspace struct {
	Name Name `json:"name"`
	// Force is needed for one that has drafts or unsaved edits.
	Force bool `json:"force,omitempty"`
}

// Run deletes the workspace.
func (r DeleteWorkspace) Run(ctx context.Context, s Session) (WorkspaceResult, error) {
	return write(ctx, s, func(op *operation) (WorkspaceResult, error) {
		b, err := op.openOwn(r.Name)
		if err != nil {
			return WorkspaceResult{}, err
		}
		return deleteWorkspace(b, r.Force)
	})
}

func deleteWorkspace(b *branch, force bool) (WorkspaceResult, error) {
	refusals := b.op.needToDelete(b.State, "delete")
	for _, d := range b.State.Drafts {
		refusals.Add(b.review(d).NeedUnlocked(b.name(), d.Path())...)
	}
	if n := len(b.State.Drafts) + len(b.unsaved); n > 0 && !force && len(refusals) == 0 {
		refusals.Add(problem.New(problem.Usage, "workspace %s has unpublished changes (%d)", b.name(), n).
			Try("publish them first, or run: stet workspace delete %s --force", b.name()))
	}
	if len(refusals) > 0 {
		return WorkspaceResult{}, refusals
	}
	last := b.State.Commit
	trash := draft.Trash + repo.Ref(fmt.Sprintf("%s/%s", b.name(), last))
	kept, err := b.op.site.repo.Ref(trash)
	if err != nil {
		return WorkspaceResult{}, err
	}
	// The state goes last: for as long as it is there, so is the workspace.
	if _, err := b.op.apply(
		repo.RefUpdate{Ref: trash, Old: kept, New: last},
		repo.RefUpdate{Ref: draft.Branch(b.name()), Old: b.ref},
		repo.RefUpdate{Ref: draft.StateRef(b.name()), Old: last},
	); err != nil {
		return WorkspaceResult{}, err
	}
	b.op.site.schedule.note(b.State.With(nil))
	if b.State.Folder != nil {
		removeFolder(b)
	}
	return WorkspaceResult{
		Workspace: b.summary(), Changed: true,
		Undo: fmt.Sprintf("stet workspace create %s --from %s", b.name(), last.String()[:12]),
	}, nil
}

func (op *operation) needToDelete(state *draft.State, verb string) Problems {
	if g := op.guard; g.IsAdmin() || g.Owns(state.Name) || g.User == state.Creator {
		return nil
	}
	return Problems{problem.New(problem.Denied, "only its creator, an owner or an admin may %s workspace %s", verb, state.Name).
		Try("ask %s", state.Creator)}
}
