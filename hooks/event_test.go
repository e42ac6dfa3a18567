package hooks_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

func step(name workspace.ReviewStep, at string) workspace.Review {
	return workspace.Review{Scope: spring, Step: name, At: workspace.When(at)}
}

func TestEachSaveSendsItsEventsInOrder(t *testing.T) {
	s := newSite(t, "")
	must(s, "admin", workspace.New{Scope: spring, Path: "faq.yaml"})
	s.heard("creating saving checking-out created saved checked-out", "admin default faq.yaml >draft new")
	must(s, "admin", retitle("faq.yaml", "Questions"))
	s.heard("saving checking-out saved checked-out", "admin default faq.yaml draft>draft")
	must(s, "admin", step(workspace.Submit, ""))
	s.heard("saving requesting-approval saved requested-approval", "admin request-approval faq.yaml draft>in-review")
	must(s, "admin", retitle("faq.yaml", "Answers"))
	s.heard("saving requesting-approval saved requested-approval", "admin default faq.yaml in-review>in-review")
	must(s, "admin", step(workspace.Reject, ""))
	s.heard("saving rejecting saved rejected", "admin reject faq.yaml in-review>rejected")
	must(s, "admin", step(workspace.Ready, ""))
	s.heard("saving checking-in saved checked-in", "admin check-in faq.yaml rejected>ready")
	must(s, "admin", step(workspace.Ready, "+2h"))
	s.heard("saving scheduling saved scheduled", "admin check-in faq.yaml ready>scheduled")
	must(s, "admin", step(workspace.Withdraw, ""))
	s.heard("saving checking-out saved checked-out", "admin check-out faq.yaml scheduled>draft")
	must(s, "admin", workspace.Save{Scope: spring, Record: "faq.yaml", ForceNew: true})
	s.heard("saving checking-out saved checked-out", "admin default faq.yaml draft>draft new")
	must(s, "admin", workspace.Publish{Scope: spring, DryRun: true})
	s.heard("saving publishing", "admin publish faq.yaml draft>published")
	must(s, "admin", workspace.Publish{Scope: spring})
	s.heard("saving publishing saved published", "admin publish faq.yaml draft>published")

	text := []byte("title: Fragen\n")
	must(s, "admin", workspace.Save{Scope: spring, Record: "faq.de.yaml", Content: &text, Action: "publish"})
	s.heard("creating-language saving publishing created-language saved published", "admin publish faq.de.yaml >published new")
	must(s, "admin", workspace.Set{Record: "faq.yaml", Set: []workspace.Assignment{"title=Help"}, Live: true})
	s.heard("saving publishing saved published", "admin default faq.yaml published>published")
}

func TestMovesDeletesAndApprovalsHaveTheirOwnPairs(t *testing.T) {
	s := newSite(t, "")
	must(s, "editor", workspace.Move{Scope: spring, Record: "launch", Dest: "news/start.yaml"})
	s.heard("moving moved", "editor move news/start.yaml published>draft new")
	must(s, "editor", workspace.Discard{Scope: spring, All: true})
	s.heard("discarding discarded", "editor discard news/start.yaml draft>")
	must(s, "editor", workspace.Remove{Scope: spring, Record: "annual-report"})
	s.heard("deleting deleted", "editor delete press/annual-report.yaml published>draft new")
	must(s, "editor", step(workspace.Submit, ""))
	s.heard("saving requesting-approval saved requested-approval", "editor request-approval press/annual-report.yaml draft>in-review")
	must(s, "counsel", step(workspace.Approve, ""))
	s.heard("approving checking-in approved checked-in", "counsel approve press/annual-report.yaml in-review>ready")
}

func TestTheAccessCheckComesAfterTheBeforeEvents(t *testing.T) {
	s := newSite(t, "")
	refused(s, "counsel", retitle("launch", "Denied"), problem.Denied, "edit")
	s.heard("saving checking-out", "counsel default news/launch.yaml published>draft new")
}

func TestTheWriteComesBetweenTheEvents(t *testing.T) {
	s := newSite(t, "")
	var drafts []int
	count := func(ctx context.Context, _ *hooks.Event) error {
		result, err := workspace.GetStatus{Scope: spring}.Run(ctx, s.Operator(""))
		drafts = append(drafts, len(result.Changes))
		return err
	}
	s.Handlers().On(hooks.CheckingOut, count)
	s.Handlers().On(hooks.Saved, count)
	must(s, "editor", retitle("launch", "Open"))
	if len(drafts) != 2 || drafts[0] != 0 || drafts[1] != 1 {
		t.Errorf("the handlers saw %v drafts, want 0 and then 1", drafts)
	}
}

// due schedules a draft, starts the daemon's work, and returns the event that ends it.
func (s *site) due(last hooks.Name) hooks.Event {
	done := make(chan hooks.Event, 1)
	s.Handlers().On(last, func(_ context.Context, e *hooks.Event) error {
		done <- *e
		return nil
	})
	must(s, "admin", retitle("launch", "Open"))
	must(s, "editor", step(workspace.Schedule, "+1ms"))
	s.take()
	s.serve()
	select {
	case e := <-done:
		return e
	case <-time.After(time.Minute):
		s.t.Fatalf("there was no %s", last)
		return hooks.Event{}
	}
}

func TestAScheduledPublishSendsTheEventsOfAManualOne(t *testing.T) {
	s := newSite(t, "")
	if e := s.due(hooks.Published); e.Commit != must(s, "admin", workspace.GetStatus{}).Live {
		t.Errorf("the event names %s, which is not live", e.Commit)
	}
	s.heard("saving publishing saved published", "editor publish news/launch.yaml scheduled>published")
}

func TestARefusedScheduleIsAnEvent(t *testing.T) {
	s := newSite(t, "")
	s.Handlers().On(hooks.Publishing, func(context.Context, *hooks.Event) error { return errors.New("not today") })
	if e := s.due(hooks.ScheduleRefused); e.Actor != "editor" || e.ID != "launch" || !strings.Contains(e.Message, "not today") {
		t.Errorf("got %+v", e)
	}
}
