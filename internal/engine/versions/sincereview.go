package versions

import (
	"cmp"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// SinceReview is how a draft differs from what the user last approved or rejected.
// That includes whatever a merge with live has brought into its file.
type SinceReview struct {
	// Action is approve or reject, and Time is when.
	Action status.Action `json:"action"`
	Time   time.Time     `json:"time"`
	// Old is the file that they judged. It is missing if that was a deletion.
	Old repo.File `json:"old,omitzero"`
	// From is where the record was then, if it has moved since.
	From   content.Path `json:"from,omitempty"`
	Binary bool         `json:"binary"`
	Edits  []FieldEdit  `json:"edits"`
}

// sinceReview returns nil unless the user has judged the draft before, and it has changed or waits for them again.
func sinceReview(w *txn.Workspace, d *draft.Draft, waiting bool) *SinceReview {
	verdict, judged := d.LastVerdict(w.Tx.Guard.User)
	if !judged || w.Tx.Session.Preview != "" {
		return nil
	}
	if verdict.Saw == d.Work && !waiting {
		return nil
	}
	diff := compareFiles(w, report.Change{Path: d.Path()}, verdict.Saw, d.Work)
	since := &SinceReview{Action: verdict.Action, Time: verdict.Time, Old: diff.Old, Binary: diff.Binary, Edits: diff.Edits}
	if was := cmp.Or(verdict.Saw.Path, d.Path()); was != d.Path() && !d.Work.IsZero() {
		since.From = was
	}
	return since
}
