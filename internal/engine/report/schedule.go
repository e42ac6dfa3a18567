package report

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
)

// WarnOfSchedule warns of what keeps a scheduled draft from going live, if anything does.
func WarnOfSchedule(w *txn.Workspace, d *draft.Draft) {
	if d.Schedule == nil {
		return
	}
	tx := w.Tx
	at := when.Format(d.Schedule.At.In(tx.Now.Location()))
	if d.Schedule.Refusal != "" {
		// The reason was worded for the user who scheduled it, and may name what others cannot read.
		reason := d.Schedule.Refusal
		switch {
		case tx.ReadsAll:
		case tx.Guard.User != d.Schedule.User:
			reason = "ask " + string(d.Schedule.User) + " why"
		case slices.ContainsFunc(d.Schedule.RefusalAt, func(path content.Path) bool { return !w.Reads(path) }):
			reason = "the reason is about " + txn.HiddenRecord
		}
		tx.Warn(problem.New(problem.Stage, "the publish scheduled for %s was refused: %s", at, reason).At(d.Path()).
			Try("once that is put right, publish it by name or schedule it again"))
		return
	}
	if tx.Site.Running.Load() {
		return
	}
	if d.Schedule.At.After(tx.Now) {
		tx.Warn(problem.New(problem.Stage, "it is scheduled for %s, but no daemon is running to publish it", at).At(d.Path()).
			Try("run: %s", problem.Stet("serve")))
		return
	}
	tx.Warn(problem.New(problem.Stage, "it is overdue: it was scheduled for %s, but no daemon is running to publish it", at).At(d.Path()).
		Try("to publish it at once, run: %s\nto cancel it, run: %s", problem.Stet("serve"), problem.Stet("withdraw", "-w", w.Name(), d.Path())))
}

// WarnOfCancelled warns of the schedules that edits have cancelled, until their records are scheduled again or done with.
func WarnOfCancelled(w *txn.Workspace) {
	for _, i := range w.State.Interruptions(w.Tx.Now) {
		now := cmp.Or(w.State.Keyed(i.Draft.Key())...)
		if i.Draft.Schedule != nil && w.Shows(cmp.Or(now, i.Draft)) {
			w.Tx.Warn(edit.Cancellation(i, now))
		}
	}
}
