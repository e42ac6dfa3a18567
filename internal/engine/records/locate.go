package records

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
)

// locate finds the record or folder that an edit names, and the branch to make
// the edit on: live if it is asked for or the record is unversioned.
func locate(tx *txn.Tx, scope request.Scope, text request.Selector, inPlace bool) (*txn.Workspace, content.Path, error) {
	w, err := save.Open(tx, scope.Workspace)
	if err != nil {
		return nil, "", err
	}
	path, err := lookup.Find(w, scope, text)
	if live := tx.LiveWorkspace(); err != nil || inPlace || lookup.Unversioned(w, path) {
		onLive, liveErr := lookup.Find(live, scope, text)
		if liveErr != nil && err == nil && w.Work.Entry(path) != nil && w.Live.Has(w.PlaceOf(path)) {
			onLive, liveErr = w.PlaceOf(path), nil
		}
		if inPlace || liveErr == nil && lookup.Unversioned(live, onLive) {
			return live, onLive, liveErr
		}
	}
	if err == nil && w.IsLive() {
		err = tx.NeedWorkspace()
	}
	return w, path, err
}

// apply makes all of the edits as the requesting user, or none. In a workspace
// they become drafts, and on live they are published at once.
func apply(w *txn.Workspace, edits ...*edit.Edit) (report.Edit, error) {
	return applyWith(w, save.Editor(w, w.Tx.Guard.User), edits)
}

func applyWith(w *txn.Workspace, ed *edit.Editor, edits []*edit.Edit) (report.Edit, error) {
	if w.IsLive() {
		return publish.Edits(w, ed, edits, publish.Options{})
	}
	return save.EditsWith(w, ed, edits)
}
