package workspaces

import (
	"context"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// minRevision is the shortest start of a hash that names a deleted workspace, as in Git.
const minRevision = 4

// CreateRequest has the fields of workspace.CreateWorkspace, which documents them.
type CreateRequest struct {
	Name     content.Workspace
	NoFolder bool
	From     request.Revision
}

// Create starts a workspace from live, or brings back a deleted one.
func Create(ctx context.Context, s txn.Session, r CreateRequest) (report.Workspace, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Workspace, error) {
		w, err := tx.NewWorkspace(r.Name)
		if err != nil {
			return report.Workspace{}, err
		}
		switch {
		case r.From != "":
			err = undelete(w, r.From)
		case !w.Ref.IsZero():
			// A branch of this name was made with git alone, and keeps its commits.
			err = save.Adopt(w)
			w.SetState(w.State.With(w.State.Drafts)) // a copy, as the stored state must not change
		}
		if err != nil {
			return report.Workspace{}, err
		}
		if !r.NoFolder && !s.Remote {
			w.State.Folder = &draft.Folder{Opener: tx.Guard.User}
		}
		if err := w.Store(tx.Guard.User, "Create workspace "+string(r.Name)); err != nil {
			return report.Workspace{}, err
		}
		if err := fillFolder(w); err != nil {
			return report.Workspace{}, err
		}
		return changed(w), nil
	})
}

// undelete gives a new workspace the drafts of a deleted one.
func undelete(w *txn.Workspace, from request.Revision) error {
	state, err := findDeleted(w, from)
	if err != nil {
		return err
	}
	if refusal := needToDelete(w.Tx, state, "bring back"); refusal != nil {
		return refusal
	}
	for _, d := range state.Drafts {
		// A time that was set before the delete must not publish by surprise.
		if d.Status == status.Scheduled {
			d.Status = status.Ready
			d.Schedule = nil
			w.Tx.Warn(problem.New(problem.Stage, "its schedule was not brought back").At(d.Path()).Try("schedule it again"))
		}
	}
	state.Folder = nil
	deleted, err := w.Tx.WorkspaceOf(state.With(state.Drafts))
	if err != nil {
		return err
	}
	w.Sides = deleted.Sides
	w.Stored = &draft.State{} // Git has no state under this name yet
	return nil
}

// findDeleted returns the last state of a deleted workspace with w's name.
func findDeleted(w *txn.Workspace, from request.Revision) (*draft.State, error) {
	commits, err := w.Tx.Site.Repo.Refs(trashOf(w.Name()))
	if err != nil {
		return nil, err
	}
	for _, commit := range commits {
		if len(from) >= minRevision && strings.HasPrefix(commit.String(), string(from)) {
			return draft.Read(w.Tx.Batch, commit)
		}
	}
	return nil, problem.New(problem.NotFound, "no workspace %s was deleted at %q", w.Name(), from).
		Try("use the command that stet workspace delete printed")
}

// changed returns the result of a request that changed w.
func changed(w *txn.Workspace) report.Workspace {
	return report.Workspace{Workspace: report.SummaryOf(w), Changed: true}
}

// unchanged returns the result of a request that had nothing to do.
func unchanged(w *txn.Workspace) report.Workspace {
	return report.Workspace{Workspace: report.SummaryOf(w)}
}
