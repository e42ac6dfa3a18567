package workspace

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/draft"
	"github.com/stet-content/stet/internal/problem"
	"github.com/stet-content/stet/internal/status"
)

const (
	// The wall clock is read at every tick, so a clock that is set, or a machine that slept, changes nothing.
	scheduleTick = 100 * time.Millisecond
	// After a fault of the disk, rather than a refusal, a due publish is tried again.
	scheduleRetry = 5 * time.Second
)

// A schedule is a copy, in memory, of the schedules in the workspaces' states.
type schedule struct {
	mu          sync.Mutex
	byWorkspace map[Name][]*draft.Schedule
}

func newSchedule() *schedule { return &schedule{byWorkspace: map[Name][]*draft.Schedule{}} }

func (s *schedule) note(state *draft.State) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.byWorkspace, state.Name)
	for _, d := range state.Drafts {
		if d.Schedule != nil {
			s.byWorkspace[state.Name] = append(s.byWorkspace[state.Name], d.Schedule)
		}
	}
}

// next returns the earliest schedule that has not been tried, or nil.
func (s *schedule) next() (name Name, first *draft.Schedule) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, workspace := range slices.Sorted(maps.Keys(s.byWorkspace)) {
		for _, one := range s.byWorkspace[workspace] {
			if one.Refusal == "" && (first == nil || one.At.Before(first.At)) {
				name, first = workspace, one
			}
		}
	}
	return name, first
}

func (s *schedule) health() SchedulerHealth {
	var health SchedulerHealth
	if _, first := s.next(); first != nil {
		health.Next = new(first.At)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, schedules := range s.byWorkspace {
		for _, one := range schedules {
			if one.Refusal == "" {
				health.Pending++
			} else {
				health.Refused++
			}
		}
	}
	return health
}

// runScheduler publishes what is due, oldest first, until ctx ends.
func (s *Site) runScheduler(ctx context.Context) {
	for ctx.Err() == nil {
		wait := scheduleTick
		if name, due := s.schedule.next(); due != nil && !time.Now().Round(0).Before(due.At) {
			if wait = 0; s.publishDue(ctx, name, due) != nil {
				wait = scheduleRetry
			}
		}
		select {
		case <-ctx.Done():
		case <-time.After(wait):
		}
	}
}

// publishDue publishes a group of drafts as the user who scheduled them, or
// records why that was refused. It returns an error if neither could be done.
func (s *Site) publishDue(ctx context.Context, name Name, due *draft.Schedule) error {
	_, err := write(ctx, s.Remote(due.User), func(op *operation) (PublishResult, error) {
		b, err := op.openOwn(name)
		if err != nil {
			return PublishResult{}, err
		}
		s.schedule.note(b.State)
		p, paths := publication{drafts: b.scheduledWith(due), named: true, message: due.Message}, map[Path]bool{}
		for _, d := range p.drafts {
			if paths[d.Path()] = true; d.Schedule.Digest != d.Digest() {
				p.refusals.Add(problem.New(problem.Conflict, "it is no longer the change that was scheduled").At(d.Path()))
			}
		}
		p.refusals.Add(b.unsavedProblems(func(path Path) bool { return paths[path] })...)
		return b.publish(p)
	})
	if refusals := problem.From(err); err != nil && refusals.Kind() != problem.Failed {
		err = s.recordRefusal(ctx, name, due, refusals)
	}
	if err != nil && ctx.Err() == nil {
		s.log.Error("cannot publish what is scheduled", "workspace", name, "error", err)
	}
	return err
}

func (b *branch) scheduledWith(due *draft.Schedule) []*draft.Draft {
	return slices.DeleteFunc(slices.Clone(b.State.Drafts), func(d *draft.Draft) bool {
		return d.Schedule == nil || d.Schedule.Group != due.Group || d.Schedule.Refusal != ""
	})
}

func (s *Site) recordRefusal(ctx context.Context, name Name, due *draft.Schedule, refusals Problems) error {
	s.log.Warn("a scheduled publish was refused", "workspace", name, "user", due.User, "reason", refusals.Error())
	_, err := write(ctx, s.Operator(""), func(op *operation) (EditResult, error) {
		b, err := op.load(name)
		if b == nil {
			s.schedule.note(&draft.State{Name: name})
			return EditResult{}, err
		}
		old := b.scheduledWith(due)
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
