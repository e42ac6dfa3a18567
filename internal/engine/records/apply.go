package records

import (
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
)

// apply makes all of the edits as the requesting user, or none. In a workspace
// they become drafts, and on live they are published at once.
func apply(w *txn.Workspace, edits ...*edit.Edit) (report.Edit, error) {
	return applyWith(w, save.Editor(w, w.Tx.Guard.User), edits)
}

// applyWith is apply with an editor that the caller has set up.
func applyWith(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit) (report.Edit, error) {
	if w.IsLive() {
		return publish.Edits(w, ed, edits, publish.Options{})
	}
	return save.EditsWith(w, ed, edits)
}
