package track

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/workspaces"
	"github.com/stet-content/stet/internal/store/draft"
)

// Setup is the workspace in which a new site's policy waits to be published.
const Setup content.Workspace = "setup"

// ProposePolicy makes the workspace Setup, with the pinned policy as its one draft,
// and returns its name. It returns "" if live has a policy of its own.
func ProposePolicy(ctx context.Context, s *site.Site) (name content.Workspace, err error) {
	_, err = txn.Write(ctx, txn.Operator(s, ""), func(tx *txn.Tx) (txn.Report, error) {
		if tx.Live.Pinned.IsZero() {
			return txn.Report{}, nil
		}
		name = Setup
		w, err := tx.NewWorkspace(Setup)
		if err != nil {
			return txn.Report{}, err
		}
		_, err = save.Edits(w, &edit.Edit{To: draft.Placed{Path: content.PolicyPath, File: tx.Live.Pinned}})
		return txn.Report{}, err
	})
	if name == "" || err != nil {
		return "", err
	}
	_, err = workspaces.Open(ctx, txn.Operator(s, ""), workspaces.OpenRequest{Name: name})
	return name, err
}
