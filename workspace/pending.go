package workspace

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
)

// addPending adds the drafts that wait for the user or for their time.
func addPending(b *branch, result *StatusResult) {
	g := b.op.guard
	for _, d := range b.State.Drafts {
		if d.Status == status.Draft || !b.shows(d) {
			continue
		}
		add := func(list *[]Pending) { *list = append(*list, describePending(b, d)) }
		switch review := b.review(d); {
		case g.Awaited(review):
			add(&result.Waiting)
		case review.Status == status.Rejected && g.Involved(review):
			add(&result.Rejected)
		case review.Status == status.Ready && !b.guest && (g.Owns(b.name()) || g.Allows(acl.Publish, b.LivePlace(d))):
			add(&result.Ready)
		}
		if d.Schedule != nil {
			add(&result.Scheduled)
			warnOfSchedule(b, d)
		}
	}
}

func describePending(b *branch, d *draft.Draft) Pending {
	p := Pending{Workspace: b.name(), Change: b.describe(d)}
	if d.Schedule != nil {
		p.ScheduledBy, p.Refused = d.Schedule.User, d.Schedule.Refusal != ""
	}
	return p
}

// warnOfSchedule says what keeps a scheduled draft from going live.
func warnOfSchedule(b *branch, d *draft.Draft) {
	if d.Schedule == nil {
		return
	}
	at := when.Format(d.Schedule.At.In(b.op.now.Location()))
	switch {
	case d.Schedule.Refusal != "":
		// The reason was worded for the user who scheduled it, and may name what others cannot read.
		reason := "ask " + string(d.Schedule.User) + " why"
		if b.op.guard.User == d.Schedule.User || b.op.readsAll {
			reason = d.Schedule.Refusal
		}
		b.op.warn(problem.New(problem.Stage, "the publish scheduled for %s was refused: %s", at, reason).At(d.Path()).
			Try("once that is put right, publish it by name or schedule it again"))
	case b.op.site.running.Load():
	case d.Schedule.At.After(b.op.now):
		b.op.warn(problem.New(problem.Stage, "it is scheduled for %s, but no daemon is running to publish it", at).At(d.Path()).
			Try("run: stet serve"))
	default:
		b.op.warn(problem.New(problem.Stage, "it is overdue: it was scheduled for %s, but no daemon is running to publish it", at).At(d.Path()).
			Try("to publish it at once, run: stet serve\nto cancel it, run: stet withdraw -w %s %s", b.name(), problem.Shell(d.Path())))
	}
}
