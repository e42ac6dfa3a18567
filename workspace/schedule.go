package workspace

import (
	"context"
	"slices"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/timetable"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// A schedule is what the workspaces have scheduled.
type schedule struct{ timetable.Table }

func newSchedule() *schedule { return new(schedule) }

func (s *schedule) note(state *draft.State) { s.Note(state) }

func (s *schedule) health() SchedulerHealth {
	var health SchedulerHealth
	health.Pending, health.Refused, health.Next = s.Count()
	return health
}

func (s *Site) runScheduler(ctx context.Context) { s.schedule.Run(ctx, time.Now, s.publishDue) }

// publishDue publishes a group of drafts as the user who scheduled them, or
// records why that was refused. It returns an error if neither could be done.
func (s *Site) publishDue(ctx context.Context, name Name, due *draft.Schedule) error {
	result, err := write(ctx, s.Remote(due.User), func(op *operation) (PublishResult, error) {
		b, err := op.openOwn(name)
		if err != nil {
			return PublishResult{}, err
		}
		s.schedule.note(b.State)
		p, paths := publication{drafts: scheduledWith(b, due.Group), named: true, message: due.Message}, map[Path]bool{}
		if len(p.drafts) == 0 {
			return PublishResult{}, nil // it was cancelled while this waited to write
		}
		for _, d := range p.drafts {
			if paths[d.Path()] = true; d.Schedule.Digest != d.Digest() {
				p.refusals.Add(problem.New(problem.Conflict, "it is no longer the change that was scheduled").At(d.Path()))
			}
		}
		p.refusals.Add(b.unsavedProblems(func(path Path) bool { return paths[path] })...)
		return b.publish(p)
	})
	for _, warning := range result.Warnings {
		s.log.Warn(warning.Error(), "workspace", name) // nobody else is there to hear it
	}
	if refusals := problem.From(err); err != nil && refusals.Kind() != problem.Failed {
		err = s.recordRefusal(ctx, name, due, refusals)
	}
	if err != nil && ctx.Err() == nil {
		s.log.Error("cannot publish what is scheduled", "workspace", name, "error", err)
	}
	return err
}

func scheduledWith(b *branch, group Version) []*draft.Draft {
	return slices.DeleteFunc(slices.Clone(b.State.Drafts), func(d *draft.Draft) bool {
		return d.Schedule == nil || d.Schedule.Group != group || d.Schedule.Refusal != ""
	})
}

// rehearse warns of what would refuse a schedule if it were due now, while somebody is there to hear it.
func rehearse(b *branch, group Version) {
	plan, err := merge.Drafts(b.op.batch, b.Sides, scheduledWith(b, group))
	if err != nil {
		b.op.fellShort("check what was scheduled", err)
		return
	}
	m := b.op.merge(plan)
	m.Named = true
	refusals, _ := b.op.site.hooks.PreMerge(b.op.ctx, m)
	for _, p := range refusals {
		if p.Kind != problem.Denied { // rights were checked just now, as the handlers asked
			p.Message = "as things stand the publish will be refused: " + p.Message
			b.op.warn(p)
		}
	}
}

func (s *Site) recordRefusal(ctx context.Context, name Name, due *draft.Schedule, refusals Problems) error {
	s.log.Warn("a scheduled publish was refused", "workspace", name, "user", due.User, "reason", refusals.Error())
	_, err := write(ctx, s.Operator(""), func(op *operation) (EditResult, error) {
		b, err := op.load(name)
		if err != nil {
			return EditResult{}, err
		}
		if b == nil {
			s.schedule.note(&draft.State{Name: name})
			return EditResult{}, nil
		}
		old := scheduledWith(b, due.Group)
		if s.schedule.note(b.State); len(old) == 0 {
			return EditResult{}, nil
		}
		var (
			refused []*draft.Draft
			events  []hooks.Event
		)
		for _, d := range old {
			d = d.Clone()
			d.Schedule.Refusal = refusals.Error()
			refused, events = append(refused, d), append(events, hooks.Event{
				Name: hooks.ScheduleRefused, Workspace: name, Actor: due.User, Action: status.Publish,
				ID: d.ID, Lang: d.Lang, Path: d.Path(), Change: d.Kind(), Message: d.Schedule.Refusal,
				Transition: hooks.Transition{From: d.Status, To: d.Status},
			})
		}
		b.restate(b.State.Replace(old, refused))
		if err = b.store(due.User, "Record a refused schedule"); err == nil {
			op.events = events
		}
		return EditResult{}, err
	})
	return err
}
