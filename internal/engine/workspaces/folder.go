package workspaces

import (
	"context"
	"os"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// OpenRequest has the fields of workspace.OpenWorkspace, which documents them.
type OpenRequest struct {
	Name  content.Workspace
	Paths []request.Selector
}

// CloseRequest has the fields of workspace.CloseWorkspace, which documents them.
type CloseRequest struct {
	Name content.Workspace
}

// Open opens the folder.
func Open(ctx context.Context, s txn.Session, r OpenRequest) (report.Workspace, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Workspace, error) {
		w, err := openFolderOf(tx, r.Name)
		if err != nil {
			return report.Workspace{}, err
		}
		if len(w.Unsaved) > 0 && w.State.Folder.Opener != tx.Guard.User {
			// They would otherwise be saved in the name of someone who did not make them.
			return report.Workspace{}, w.UnsavedProblems(txn.Everywhere)
		}
		opened := &draft.Folder{Opener: tx.Guard.User}
		for _, text := range r.Paths {
			path, err := lookup.Find(w, request.Scope{}, text)
			if opened.Paths = append(opened.Paths, path); err != nil {
				return report.Workspace{}, err
			}
		}
		w.SetState(w.State.With(w.State.Drafts))
		w.State.Folder = opened
		if err := w.Store(tx.Guard.User, "Open the folder"); err != nil {
			return report.Workspace{}, err
		}
		return withFolder(w)
	})
}

// Close closes the folder.
func Close(ctx context.Context, s txn.Session, r CloseRequest) (report.Workspace, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Workspace, error) {
		w, err := openFolderOf(tx, r.Name)
		if err != nil {
			return report.Workspace{}, err
		}
		if w.State.Folder == nil {
			return report.Workspace{Workspace: report.SummaryOf(w)}, nil
		}
		if len(w.Unsaved) > 0 {
			return report.Workspace{}, w.UnsavedProblems(txn.Everywhere)
		}
		// The state goes first, so that a folder half removed is never read as deletes.
		w.SetState(w.State.With(w.State.Drafts))
		w.State.Folder = nil
		if err := w.Store(tx.Guard.User, "Close the folder"); err != nil {
			return report.Workspace{}, err
		}
		removeFolder(w)
		return report.Workspace{Workspace: report.SummaryOf(w), Changed: true}, nil
	})
}

func openFolderOf(tx *txn.Tx, name content.Workspace) (*txn.Workspace, error) {
	if tx.Session.Remote {
		return nil, problem.New(problem.Usage, "folders are opened and closed on the site's own machine").
			Try("to edit files from here, clone the repository and push to the branch %s", problem.Shell(name))
	}
	return save.OpenOwn(tx, name)
}

// withFolder fills the folder of a workspace that is open, and describes the workspace.
func withFolder(w *txn.Workspace) (report.Workspace, error) {
	if w.State.Folder != nil {
		f, err := w.Tx.Site.Folders.Of(w.Name())
		if err != nil {
			return report.Workspace{}, err
		}
		skipped, err := f.Follow(w.Tx.Ctx, w.FolderView())
		if w.Tx.Warn(skipped...); err != nil {
			return report.Workspace{}, problem.New(problem.Failed, "the folder is not complete: %v", err).
				Try("finish it with: stet workspace open %s", w.Name())
		}
	}
	return report.Workspace{Workspace: report.SummaryOf(w), Changed: true}, nil
}

// removeFolder deletes the files that are safely in Git, and sets aside any others.
func removeFolder(w *txn.Workspace) {
	site := w.Tx.Site
	err := func() error {
		f, err := site.Folders.Of(w.Name())
		if err != nil {
			return err
		}
		left, err := f.Remove(context.WithoutCancel(w.Tx.Ctx))
		if err != nil {
			return err
		}
		if len(left) > 0 {
			aside, err := txn.SetAsideDir(w)
			if err != nil {
				return err
			}
			if err := os.Rename(site.Layout.Folder(w.Name()), aside+"/files"); err != nil {
				return err
			}
			w.Tx.TellOperator(problem.List{problem.New(problem.Invalid, "the folder held files that were not saved or were not content (%d)", len(left)).
				Try("they are in %s/files", aside)})
		}
		return site.Folders.Forget(w.Name())
	}()
	if err != nil {
		w.Tx.WarnAndRetryLater("remove the folder", err)
	}
}
