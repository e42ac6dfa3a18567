package workspaces

import (
	"context"
	"fmt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// DeleteRequest has the fields of workspace.DeleteWorkspace, which documents them.
type DeleteRequest struct {
	Name  content.Workspace
	Force bool
}

// Delete deletes the workspace.
func Delete(ctx context.Context, s txn.Session, r DeleteRequest) (report.Workspace, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Workspace, error) {
		w, err := save.OpenOwn(tx, r.Name)
		if err != nil {
			return report.Workspace{}, err
		}
		return deleteWorkspace(w, r.Force)
	})
}

func deleteWorkspace(w *txn.Workspace, force bool) (report.Workspace, error) {
	refusals := needToDelete(w.Tx, w.State, "delete")
	for _, d := range w.State.Drafts {
		refusals.Add(w.Review(d).NeedUnlocked(w.Name(), d.Path())...)
	}
	if n := len(w.State.Drafts) + len(w.Unsaved); n > 0 && !force && len(refusals) == 0 {
		refusals.Add(problem.New(problem.Usage, "workspace %s has unpublished changes (%d)", w.Name(), n).
			Try("publish them first, or run: stet workspace delete %s --force", w.Name()))
	}
	if len(refusals) > 0 {
		return report.Workspace{}, refusals
	}
	last := w.State.Commit
	trash := draft.Trash + repo.Ref(fmt.Sprintf("%s/%s", w.Name(), last))
	kept, err := w.Tx.Site.Repo.Ref(trash)
	if err != nil {
		return report.Workspace{}, err
	}
	// The state goes last: for as long as it is there, so is the workspace.
	if _, err := w.Tx.Apply(
		repo.RefUpdate{Ref: trash, Old: kept, New: last},
		repo.RefUpdate{Ref: draft.Branch(w.Name()), Old: w.Ref},
		repo.RefUpdate{Ref: draft.StateRef(w.Name()), Old: last},
	); err != nil {
		return report.Workspace{}, err
	}
	w.Tx.Site.Schedule.Note(w.State.With(nil))
	if w.State.Folder != nil {
		removeFolder(w)
	}
	return report.Workspace{
		Workspace: report.SummaryOf(w), Changed: true,
		Undo: fmt.Sprintf("stet workspace create %s --from %s", w.Name(), last.String()[:12]),
	}, nil
}

func needToDelete(tx *txn.Tx, state *draft.State, verb string) problem.List {
	if g := tx.Guard; g.IsAdmin() || g.Owns(state.Name) || g.User == state.Creator {
		return nil
	}
	return problem.List{problem.New(problem.Denied, "only its creator, an owner or an admin may %s workspace %s", verb, state.Name).
		Try("ask %s", state.Creator)}
}
