package timetable

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// A rig runs a table on simulated time, with a wall clock that can be set.
type rig struct {
	Table
	lock   sync.Mutex
	offset time.Duration
	broken content.Workspace
	tries  []content.Workspace
}

func withRig(t *testing.T, story func(*testing.T, *rig)) {
	synctest.Test(t, func(t *testing.T) {
		r := new(rig)
		go r.Run(t.Context(), r.clock, r.publish)
		story(t, r)
	})
}

func (r *rig) clock() time.Time {
	r.lock.Lock()
	defer r.lock.Unlock()
	return time.Now().Add(r.offset)
}

func (r *rig) change(do func()) {
	r.lock.Lock()
	defer r.lock.Unlock()
	do()
}

func (r *rig) publish(_ context.Context, name content.Workspace, _ *draft.Schedule) error {
	r.lock.Lock()
	defer r.lock.Unlock()
	if r.tries = append(r.tries, name); name == r.broken {
		return errors.New("the disk is full")
	}
	r.Note(&draft.State{Name: name})
	return nil
}

// schedule gives a workspace two drafts that go together.
func (r *rig) schedule(name content.Workspace, in time.Duration, refusal string) {
	s := &draft.Schedule{At: r.clock().Add(in), Group: "together", Refusal: refusal}
	r.Note(&draft.State{Name: name, Drafts: []*draft.Draft{{Schedule: s}, {}, {Schedule: s}}})
}

func (r *rig) after(t *testing.T, d time.Duration, want ...content.Workspace) {
	t.Helper()
	time.Sleep(d)
	synctest.Wait()
	r.change(func() {
		if !slices.Equal(r.tries, want) {
			t.Errorf("tried %q, want %q", r.tries, want)
		}
	})
}

func TestAGroupIsPublishedOnceAndNotEarly(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.schedule("spring", time.Minute, "")
		r.after(t, time.Minute-time.Millisecond)
		r.after(t, tick, "spring")
		r.after(t, time.Minute, "spring")
	})
}

func TestAClockSetForwardPublishesWhatItPassedOldestFirst(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.schedule("autumn", 2*time.Hour, "")
		r.schedule("spring", time.Hour, "")
		r.schedule("winter", 4*time.Hour, "")
		r.after(t, time.Second)
		r.change(func() { r.offset = 3 * time.Hour })
		r.after(t, tick, "spring", "autumn")
	})
}

func TestAClockSetBackNeitherHastensNorRepeatsAPublish(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.schedule("spring", time.Second, "")
		r.schedule("autumn", 10*time.Second, "")
		r.after(t, 2*time.Second, "spring")
		r.change(func() { r.offset = -time.Minute })
		r.after(t, time.Minute, "spring")
		r.after(t, 9*time.Second, "spring", "autumn")
	})
}

func TestAFaultIsRetriedAndHoldsUpNothingElse(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.change(func() { r.broken = "spring" })
		r.schedule("spring", time.Second, "")
		r.schedule("autumn", 2*time.Second, "")
		r.after(t, 3*time.Second, "spring", "autumn")
		r.change(func() { r.broken = "" })
		r.after(t, time.Minute, "spring", "autumn", "spring")
	})
}

func TestARefusalIsCountedAndNotTriedAgain(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.schedule("spring", time.Second, "a conflict")
		r.schedule("autumn", time.Hour, "")
		want := r.clock().Add(time.Hour)
		r.after(t, time.Minute)
		if pending, refused, next := r.Count(); pending != 2 || refused != 2 || !next.Equal(want) {
			t.Errorf("got %d pending, %d refused, next at %v", pending, refused, next)
		}
	})
}
