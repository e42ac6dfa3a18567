package workspaces

import (
	"context"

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
	Purge bool
}

// Delete removes a workspace and its folder. Its last state is kept, for Create to bring back, unless it is purged.
func Delete(ctx context.Context, s txn.Session, r DeleteRequest) (report.Workspace, error) {
	if r.Purge {
		return purge(ctx, s, r)
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Workspace, error) { return deleteWorkspace(tx, r) })
}

func deleteWorkspace(tx *txn.Tx, r DeleteRequest) (report.Workspace, error) {
	w, err := save.OpenAsMember(tx, r.Name)
	if err != nil {
		return report.Workspace{}, err
	}
	if refusals := checkDelete(w, r); len(refusals) > 0 {
		return report.Workspace{}, refusals
	}
	if err := moveToTrash(w); err != nil {
		return report.Workspace{}, err
	}
	tx.Site.Schedule.Note(w.State.With(nil))
	txn.EndLinks(tx)
	if w.State.Folder != nil {
		if err := removeFolder(w); err != nil {
			tx.WarnAndRetryLater("remove the folder", err)
		}
	}
	result := changed(w)
	result.Undo = problem.Stet("workspace", "create", w.Name(), "--from", w.State.Commit.String()[:12]).String()
	return result, nil
}

// checkDelete lists the reasons why the user may not delete w.
func checkDelete(w *txn.Workspace, r DeleteRequest) problem.List {
	refusals := needToDelete(w.Tx, w.State, "delete")
	for _, d := range w.State.Drafts {
		refusals.Add(w.Review(d).NeedUnlocked(w.Name(), d.Path())...)
	}
	// Suggest --force only when it would help.
	unpublished := len(w.State.Drafts) + len(w.Unsaved)
	if len(refusals) == 0 && unpublished > 0 && !r.Force {
		forced := problem.Stet("workspace", "delete", w.Name(), "--force")
		if r.Purge {
			forced = problem.Stet("workspace", "delete", w.Name(), "--force", "--purge")
		}
		refusals.Add(problem.New(problem.Usage, "workspace %s has unpublished changes (%d)", w.Name(), unpublished).
			Try("publish them first, or run: %s", forced))
	}
	return refusals
}

// needToDelete refuses those who may neither delete a workspace nor bring it back.
func needToDelete(tx *txn.Tx, state *draft.State, verb string) problem.List {
	if tx.Guard.IsAdmin() || tx.Guard.Owns(state.Name) || tx.Guard.User == state.Creator {
		return nil
	}
	return problem.List{problem.New(problem.Denied, "only its creator, an owner or an admin may %s workspace %s", verb, state.Name).
		Try("ask %s", state.Creator)}
}

// trashOf returns the prefix of the refs that keep the deleted workspaces of a name.
func trashOf(name content.Workspace) repo.Ref { return draft.Trash + repo.Ref(name) + "/" }

// moveToTrash replaces the workspace's refs with one that keeps its last state.
func moveToTrash(w *txn.Workspace) error {
	if err := txn.KeepInFlight(w, nil); err != nil {
		return err
	}
	last := w.State.Commit
	trash := trashOf(w.Name()) + repo.Ref(last.String())
	// The ref is there already if an earlier delete was cut short.
	old, err := w.Tx.Site.Repo.Ref(trash)
	if err != nil {
		return err
	}
	// The state goes last: for as long as it is there, so is the workspace.
	_, err = w.Tx.Apply(
		repo.RefUpdate{Ref: trash, Old: old, New: last},
		repo.RefUpdate{Ref: draft.Branch(w.Name()), Old: w.Ref},
		repo.RefUpdate{Ref: draft.StateRef(w.Name()), Old: last},
	)
	return err
}
