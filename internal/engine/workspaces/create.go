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
	"github.com/stet-content/stet/repo"
)

// CreateRequest has the fields of workspace.CreateWorkspace, which documents them.
type CreateRequest struct {
	Name     content.Workspace
	NoFolder bool
	From     request.Revision
}

// Create creates the workspace.
func Create(ctx context.Context, s txn.Session, r CreateRequest) (report.Workspace, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Workspace, error) {
		w, err := tx.NewWorkspace(r.Name)
		if err == nil && r.From != "" {
			err = undelete(w, r.From)
		} else if err == nil && !w.Ref.IsZero() {
			err = save.Adopt(w) // a branch made with git alone keeps its commits
			w.SetState(w.State.With(w.State.Drafts))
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
		return withFolder(w)
	})
}

// undelete gives a new workspace the drafts of a deleted one.
func undelete(w *txn.Workspace, from request.Revision) error {
	deleted, err := w.Tx.Site.Repo.Refs(draft.Trash + repo.Ref(w.Name()) + "/")
	if err != nil {
		return err
	}
	for _, commit := range deleted {
		if len(from) < 4 || !strings.HasPrefix(commit.String(), string(from)) {
			continue
		}
		state, err := draft.Read(w.Tx.Batch, commit)
		if err != nil {
			return err
		}
		if refusal := needToDelete(w.Tx, state, "bring back"); refusal != nil {
			return refusal
		}
		for _, d := range state.Drafts {
			// A time that was set before the delete must not publish by surprise.
			if d.Status == status.Scheduled {
				d.Status, d.Schedule = status.Ready, nil
				w.Tx.Warn(problem.New(problem.Stage, "its schedule was not brought back").At(d.Path()).Try("schedule it again"))
			}
		}
		state.Folder = nil
		was, err := w.Tx.WorkspaceOf(state.With(state.Drafts))
		if err == nil {
			w.Sides, w.Stored = was.Sides, &draft.State{}
		}
		return err
	}
	return problem.New(problem.NotFound, "no workspace %s was deleted at %q", w.Name(), from).
		Try("use the command that stet workspace delete printed")
}
