package inspect

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/repo"
)

// EditedSince is workspace.Site.EditedSince, which documents it.
func EditedSince(ctx context.Context, s *site.Site, since repo.Hash) (live repo.Hash, edited []content.Path, onlyEdits bool) {
	_, err := txn.Begin(ctx, txn.Remote(s, ""), false, func(tx *txn.Tx) error {
		live = tx.Live.Commit
		if !since.IsZero() {
			edited, onlyEdits = tx.Live.EditedSince(since)
		}
		return nil
	})
	if err != nil {
		return live, nil, false
	}
	return live, edited, onlyEdits
}
