package report

import (
	"fmt"

	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
)

// TitleOf returns what a record is called, or "" for one that does not say and for an asset.
// The caller has checked that the user may read it.
func TitleOf(w *txn.Workspace, file draft.Placed) string {
	const maxLetters = 200
	if file.IsZero() || !file.Mode.IsFile() || !w.Live.Policy.Names.MayBeRecord(file.Path) {
		return ""
	}
	if w.Work.Size(file.File) > w.Work.Limits.Record {
		return ""
	}
	parsed, err := record.Parse(file.Path, w.Work.Data(file.File), w.Work.Limits)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%.*s", maxLetters, parsed.Title())
}
