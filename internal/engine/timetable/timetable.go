// Package timetable says when scheduled drafts are due. It is a copy, in
// memory, of the schedules in the workspaces' states.
package timetable

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

const (
	// The wall clock is read at every tick rather than slept towards, because
	// it may be set, or the machine suspended, meanwhile.
	tick = 100 * time.Millisecond
	// After a fault, such as a full disk, a due publish is tried again.
	retry = 5 * time.Second
)

// A Table is safe for concurrent use, and its zero value is empty.
type Table struct {
	mu          sync.Mutex
	byWorkspace map[content.Workspace][]*draft.Schedule
}

// Note replaces what the table knows of one workspace.
func (t *Table) Note(state *draft.State) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.byWorkspace == nil {
		t.byWorkspace = map[content.Workspace][]*draft.Schedule{}
	}
	delete(t.byWorkspace, state.Name)
	for _, d := range state.Drafts {
		if d.Schedule != nil {
			t.byWorkspace[state.Name] = append(t.byWorkspace[state.Name], d.Schedule)
		}
	}
}

// Count returns how many drafts are pending and refused, and the time of the first pending one.
func (t *Table) Count() (pending, refused int, next *time.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, schedules := range t.byWorkspace {
		for _, s := range schedules {
			if s.Refusal != "" {
				refused++
				continue
			}
			pending++
			if next == nil || s.At.Before(*next) {
				next = new(s.At)
			}
		}
	}
	return pending, refused, next
}

// A Publisher publishes the drafts that were scheduled together with due, or
// records their refusal, and has the table note that. An error asks for another try.
type Publisher func(ctx context.Context, name content.Workspace, due *draft.Schedule) error

// Run hands publish what is due by clock, oldest first, until ctx ends. What
// fails waits for its next try without holding up the rest.
func (t *Table) Run(ctx context.Context, clock func() time.Time, publish Publisher) {
	failed := map[group]time.Time{}
	for ctx.Err() == nil {
		// The map is made anew, so that it forgets groups that are no longer due.
		stillFailed := map[group]time.Time{}
		for _, e := range t.due(clock()) {
			if ctx.Err() != nil {
				return
			}
			if at, hasFailed := failed[e.group]; hasFailed && time.Since(at) < retry {
				stillFailed[e.group] = at
				continue
			}
			if err := publish(ctx, e.workspace, e.schedule); err != nil {
				stillFailed[e.group] = time.Now()
			}
		}
		failed = stillFailed
		select {
		case <-ctx.Done():
		case <-time.After(tick):
		}
	}
}

// A group is the drafts that were scheduled together.
type group struct {
	workspace content.Workspace
	id        content.Version
}

type entry struct {
	group
	schedule *draft.Schedule
}

// due returns one entry for each group whose time has come, oldest first.
func (t *Table) due(now time.Time) []entry {
	now = now.Round(0) // drop the monotonic reading: only the wall clock counts
	t.mu.Lock()
	defer t.mu.Unlock()
	var due []entry
	for name, schedules := range t.byWorkspace {
		for _, s := range schedules {
			if s.Refusal == "" && !s.At.After(now) {
				due = append(due, entry{group{name, s.Group}, s})
			}
		}
	}
	slices.SortFunc(due, func(a, b entry) int {
		return cmp.Or(a.schedule.At.Compare(b.schedule.At), cmp.Compare(a.workspace, b.workspace), cmp.Compare(a.id, b.id))
	})
	return slices.CompactFunc(due, func(a, b entry) bool { return a.group == b.group })
}
