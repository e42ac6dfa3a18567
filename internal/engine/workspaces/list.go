package workspaces

import (
	"context"

	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
)

// ListResult has the fields of workspace.WorkspacesResult, which documents them.
type ListResult struct {
	txn.Report
	Workspaces []report.Summary
}

// List lists the workspaces that the user may work in or review.
func List(ctx context.Context, s txn.Session) (ListResult, error) {
	save.AllFolders(ctx, s) // so that the counts include what was just edited
	return txn.Read(ctx, s, func(tx *txn.Tx) (ListResult, error) {
		if err := tx.NeedUser(); err != nil {
			return ListResult{}, err
		}
		admitted, err := tx.Workspaces()
		return ListResult{Workspaces: report.Summaries(admitted)}, err
	})
}
