package save

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/txn"
)

// dryRunSchedule warns of what would refuse a schedule if it were due now, while somebody is there to hear it.
func dryRunSchedule(w *txn.Workspace, group content.Version) {
	plan, err := merge.Drafts(w.Tx.Batch, w.Sides, lookup.ScheduledWith(w, group))
	if err != nil {
		w.Tx.WarnAndRetryLater("check what was scheduled", err)
		return
	}
	m := w.Tx.HookInput(plan)
	m.Named = true
	refusals, _ := w.Tx.Site.Hooks.PreMerge(w.Tx.Ctx, m)
	for _, p := range refusals {
		if p.Kind != problem.Denied { // rights were checked just now, as the handlers asked
			p.Message = "as things stand the publish will be refused: " + p.Message
			w.Tx.Warn(p)
		}
	}
}
