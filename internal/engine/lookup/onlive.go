package lookup

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

// OnLive returns where live has the file or folder that selector names in the workspace
// or, failing that, on live. It is "" for the root, and for what live does not have.
func OnLive(w *txn.Workspace, scope request.Scope, selector request.Selector) content.Path {
	path, found := TryFind(w, scope, selector)
	if !found {
		path, _ = TryFind(w.Tx.LiveWorkspace(), scope, selector)
		return path
	}
	d := w.DraftAt(path)
	if d == nil {
		d = w.State.From(path)
	}
	if d == nil {
		if folder := w.LiveFolder(path); w.Live.IsFolder(folder) {
			return folder
		}
		return ""
	}
	if live := w.Counterpart(d); live != nil {
		return live.Path
	}
	return ""
}
