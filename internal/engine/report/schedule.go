package report

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
)

// WarnOfSchedule says what keeps a scheduled draft from going live.
func WarnOfSchedule(w *txn.Workspace, d *draft.Draft) {
	if d.Schedule == nil {
		return
	}
	at := when.Format(d.Schedule.At.In(w.Tx.Now.Location()))
	switch {
	case d.Schedule.Refusal != "":
		// The reason was worded for the user who scheduled it, and may name what others cannot read.
		reason := "ask " + string(d.Schedule.User) + " why"
		if w.Tx.Guard.User == d.Schedule.User || w.Tx.ReadsAll {
			reason = d.Schedule.Refusal
		}
		w.Tx.Warn(problem.New(problem.Stage, "the publish scheduled for %s was refused: %s", at, reason).At(d.Path()).
			Try("once that is put right, publish it by name or schedule it again"))
	case w.Tx.Site.Running.Load():
	case d.Schedule.At.After(w.Tx.Now):
		w.Tx.Warn(problem.New(problem.Stage, "it is scheduled for %s, but no daemon is running to publish it", at).At(d.Path()).
			Try("run: stet serve"))
	default:
		w.Tx.Warn(problem.New(problem.Stage, "it is overdue: it was scheduled for %s, but no daemon is running to publish it", at).At(d.Path()).
			Try("to publish it at once, run: stet serve\nto cancel it, run: stet withdraw -w %s %s", w.Name(), problem.Shell(d.Path())))
	}
}
