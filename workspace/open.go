package workspace

import (
	"context"
	"os"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/folder"
)

// OpenWorkspace gives a workspace its folder. Edits there are made as the user who opens it.
type OpenWorkspace struct {
	Name Name `json:"name"`
	// Paths limits the folder to some files and folders.
	Paths []Selector `json:"paths,omitempty"`
}

// CloseWorkspace saves a workspace's folder and removes it. The drafts stay.
type CloseWorkspace struct {
	Name Name `json:"name"`
}

// Run opens the folder.
func (r OpenWorkspace) Run(ctx context.Context, s Session) (WorkspaceResult, error) {
	return write(ctx, s, func(op *operation) (WorkspaceResult, error) {
		b, err := op.openFolderOf(r.Name)
		if err != nil {
			return WorkspaceResult{}, err
		}
		if len(b.unsaved) > 0 && b.State.Folder.Opener != op.guard.User {
			// They would otherwise be saved in the name of someone who did not make them.
			return WorkspaceResult{}, b.unsavedProblems(everywhere)
		}
		opened := &draft.Folder{Opener: op.guard.User}
		for _, text := range r.Paths {
			path, err := b.find(Scope{}, text)
			if opened.Paths = append(opened.Paths, path); err != nil {
				return WorkspaceResult{}, err
			}
		}
		b.restate(b.State.With(b.State.Drafts))
		b.State.Folder = opened
		if err := b.store(op.guard.User, "Open the folder"); err != nil {
			return WorkspaceResult{}, err
		}
		return withFolder(b)
	})
}

// Run closes the folder.
func (r CloseWorkspace) Run(ctx context.Context, s Session) (WorkspaceResult, error) {
	return write(ctx, s, func(op *operation) (WorkspaceResult, error) {
		b, err := op.openFolderOf(r.Name)
		if err != nil {
			return WorkspaceResult{}, err
		}
		if b.State.Folder == nil {
			return WorkspaceResult{Workspace: b.summary()}, nil
		}
		if len(b.unsaved) > 0 {
			return WorkspaceResult{}, b.unsavedProblems(everywhere)
		}
		// The state goes first, so that a folder half removed is never read as deletes.
		b.restate(b.State.With(b.State.Drafts))
		b.State.Folder = nil
		if err := b.store(op.guard.User, "Close the folder"); err != nil {
			return WorkspaceResult{}, err
		}
		removeFolder(b)
		return WorkspaceResult{Workspace: b.summary(), Changed: true}, nil
	})
}

func (op *operation) openFolderOf(name Name) (*branch, error) {
	if op.session.remote {
		return nil, problem.New(problem.Usage, "folders are opened and closed on the site's own machine").
			Try("to edit files from here, clone the repository and push to the branch %s", problem.Shell(name))
	}
	return op.openOwn(name)
}

// withFolder fills the folder of a workspace that is open, and describes the workspace.
func withFolder(b *branch) (WorkspaceResult, error) {
	if b.State.Folder != nil {
		f, err := b.op.site.folders.of(b.name())
		if err != nil {
			return WorkspaceResult{}, err
		}
		skipped, err := f.Follow(b.op.ctx, b.folderView())
		if b.op.warn(skipped...); err != nil {
			return WorkspaceResult{}, problem.New(problem.Failed, "the folder is not complete: %v", err).
				Try("finish it with: stet workspace open %s", b.name())
		}
	}
	return WorkspaceResult{Workspace: b.summary(), Changed: true}, nil
}

// removeFolder deletes the files that are safely in Git, and sets aside any others.
func removeFolder(b *branch) {
	site := b.op.site
	err := func() error {
		f, err := site.folders.of(b.name())
		if err != nil {
			return err
		}
		left, err := f.Remove(context.WithoutCancel(b.op.ctx))
		if err != nil {
			return err
		}
		if len(left) > 0 {
			aside, err := setAsideFolder(b)
			if err != nil {
				return err
			}
			if err := os.Rename(site.layout.Folder(b.name()), aside+"/files"); err != nil {
				return err
			}
			b.op.tellOperator(Problems{problem.New(problem.Invalid, "the folder held files that were not saved or were not content (%d)", len(left)).
				Try("they are in %s/files", aside)})
		}
		return site.folders.forget(b.name())
	}()
	if err != nil {
		b.op.fellShort("remove the folder", err)
	}
}

// setAsideFolder makes a new place for files that are taken out of the workspace's folder.
func setAsideFolder(b *branch) (string, error) {
	parent := b.op.site.layout.SetAside()
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return "", err
	}
	return os.MkdirTemp(parent, b.op.now.UTC().Format(folder.ShelfTime)+"-"+string(b.name())+"-")
}
