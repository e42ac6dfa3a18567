package lookup

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/txn"
)

// Unversioned reports whether the file at path, or all in the folder there, has no drafts.
func Unversioned(w *txn.Workspace, path content.Path) bool {
	found := false
	for file := range w.Work.Files(path) {
		if found = true; w.Live.Policy.TypeOf(file).Versioned || w.State.At(file) != nil {
			return false
		}
	}
	return found
}

// WorkspaceFor returns the branch on which a new file at path is made.
func WorkspaceFor(w *txn.Workspace, path content.Path) (*txn.Workspace, error) {
	switch {
	case !w.Live.Policy.TypeOf(path).Versioned:
		return w.Tx.LiveWorkspace(), nil
	case w.IsLive():
		return nil, w.Tx.NeedWorkspace()
	}
	return w, nil
}
