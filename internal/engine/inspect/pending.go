package inspect

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// addPending adds the drafts that wait for the user or for their time.
func addPending(w *txn.Workspace, result *StatusResult) {
	g := w.Tx.Guard
	for _, d := range w.State.Drafts {
		if d.Status == status.Draft || !w.Shows(d) {
			continue
		}
		add := func(list *[]Pending) { *list = append(*list, describePending(w, d)) }
		switch review := w.Review(d); {
		case g.Awaited(review):
			add(&result.Waiting)
		case review.Status == status.Rejected && g.Involved(review):
			add(&result.Rejected)
		case review.Status == status.Ready && !w.Guest && (g.Owns(w.Name()) || g.Allows(acl.Publish, w.LivePlace(d))):
			add(&result.Ready)
		}
		if d.Schedule != nil {
			add(&result.Scheduled)
			report.WarnOfSchedule(w, d)
		}
	}
}

func describePending(w *txn.Workspace, d *draft.Draft) Pending {
	p := Pending{Workspace: w.Name(), Change: report.ChangeOf(w, d)}
	if d.Schedule != nil {
		p.ScheduledBy, p.Refused = d.Schedule.User, d.Schedule.Refusal != ""
	}
	return p
}
