package report

import (
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// StatusOf returns the status of a record as the workspace has it. Without a
// draft that is a copy from live, which live may have superseded since.
func StatusOf(w *txn.Workspace, d *draft.Draft) status.Status {
	if d.Version != "" || w.IsLive() || w.Live.File(d.Work.Path) == d.Work.File {
		return w.Review(d).Status
	}
	return status.PreviouslyPublished
}
