package lookup

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/txn"
)

// Unversioned reports whether the file at path, or every file in the folder
// there, is of a type that is edited on live directly and has no draft.
func Unversioned(w *txn.Workspace, path content.Path) bool {
	found := false
	for file := range w.Work.Files(path) {
		if w.Live.Policy.TypeOf(file).Versioned || w.State.At(file) != nil {
			return false
		}
		found = true
	}
	return found
}

// WorkspaceFor returns where a new file at path is made: on live if its type is
// unversioned, and otherwise in w, which then cannot be live.
func WorkspaceFor(w *txn.Workspace, path content.Path) (*txn.Workspace, error) {
	switch {
	case !w.Live.Policy.TypeOf(path).Versioned:
		return w.Tx.LiveWorkspace(), nil
	case w.IsLive():
		return nil, w.Tx.NeedWorkspace()
	}
	return w, nil
}
