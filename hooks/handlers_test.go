package hooks_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

func (s *site) require(name hooks.Name, right acl.Right) {
	s.Handlers().On(name, func(_ context.Context, e *hooks.Event) error {
		e.Right = right
		return nil
	})
}

func (s *site) hasNoDrafts() {
	s.t.Helper()
	if got := must(s, "admin", workspace.GetStatus{Scope: spring}).Changes; len(got) > 0 {
		s.t.Errorf("there are drafts: %+v", got)
	}
}

func TestAHandlerCanRaiseTheRight(t *testing.T) {
	s := newSite(t, "")
	s.require(hooks.Saving, acl.Publish)
	refused(s, "writer", retitle("launch", "Open"), problem.Denied, `"publish"`)
	must(s, "editor", retitle("launch", "Open"))

	s.require(hooks.Publishing, acl.Permissions)
	refused(s, "editor", workspace.Publish{Scope: spring}, problem.Denied, `"permissions"`)
	s.require(hooks.Scheduling, acl.Permissions)
	refused(s, "editor", step(workspace.Schedule, "+2h"), problem.Denied, `"permissions"`)

	must(s, "editor", retitle("annual-report", "Figures"))
	must(s, "editor", step(workspace.Submit, ""))
	s.require(hooks.Approving, acl.Edit)
	refused(s, "counsel", step(workspace.Approve, ""), problem.Denied, `"edit"`)
}

func TestAHandlerCanLowerTheRight(t *testing.T) {
	s := newSite(t, "")
	refused(s, "counsel", retitle("launch", "Open"), problem.Denied, `"edit"`)
	s.require(hooks.CheckingOut, acl.Read)
	must(s, "counsel", retitle("launch", "Open"))

	refused(s, "writer", step(workspace.Schedule, "+2h"), problem.Denied, `"publish"`)
	s.require(hooks.Scheduling, acl.Edit)
	must(s, "writer", step(workspace.Schedule, "+2h"))

	publish := workspace.Publish{Scope: spring, Records: []workspace.Selector{"launch"}}
	refused(s, "writer", publish, problem.Denied, `"publish"`)
	s.require(hooks.Publishing, acl.Edit)
	must(s, "writer", publish)
	s.hasNoDrafts()
}

func TestALoweredRightPassesNoStage(t *testing.T) {
	s := newSite(t, "")
	s.require(hooks.Publishing, acl.Read)
	must(s, "editor", retitle("annual-report", "Figures"))
	refused(s, "editor", workspace.Publish{Scope: spring}, problem.Stage, "stage legal")
}

func TestABeforeHandlerThatFailsRefusesTheOperation(t *testing.T) {
	for want, handler := range map[string]hooks.Handler{
		"not today":     func(context.Context, *hooks.Event) error { return errors.New("not today") },
		"it panicked":   func(context.Context, *hooks.Event) error { panic("a fault") },
		"unknown right": func(_ context.Context, e *hooks.Event) error { e.Right = ""; return nil },
	} {
		t.Run(want, func(t *testing.T) {
			s := newSite(t, "")
			s.Handlers().On(hooks.Saving, handler)
			refused(s, "admin", retitle("launch", "Open"), problem.Hook, want)
			s.hasNoDrafts()
		})
	}
}

func TestABeforeHandlerThatHangsDoesNotHoldTheSite(t *testing.T) {
	s := newSite(t, "hook_timeout: 500ms\n")
	s.Handlers().On(hooks.Deleting, func(context.Context, *hooks.Event) error {
		<-t.Context().Done()
		return nil
	})
	refused(s, "admin", workspace.Remove{Scope: spring, Record: "launch"}, problem.Hook, "did not finish within 500ms")
	must(s, "admin", workspace.CreateWorkspace{Name: "autumn"})
	s.hasNoDrafts()
}

func TestOnlyAnAfterHandlerMayChangeTheSite(t *testing.T) {
	s := newSite(t, "")
	create := func(ctx context.Context, _ *hooks.Event) error {
		_, err := workspace.CreateWorkspace{Name: "autumn"}.Run(ctx, s.Operator(""))
		return err
	}
	s.Handlers().On(hooks.Deleting, create)
	refused(s, "admin", workspace.Remove{Scope: spring, Record: "launch"}, problem.Hook, "can read the site, but not change it")
	s.Handlers().On(hooks.Saved, create)
	must(s, "admin", retitle("launch", "Open"))
	must(s, "admin", workspace.GetStatus{Scope: workspace.Scope{Workspace: "autumn"}})
}

func TestAFailedAfterHandlerUndoesNothing(t *testing.T) {
	s := newSite(t, "")
	s.Handlers().On(hooks.Published, func(context.Context, *hooks.Event) error { panic("a fault") })
	must(s, "editor", retitle("launch", "Open"))
	result := must(s, "editor", workspace.Publish{Scope: spring})
	if len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0].Message, "a handler of published failed") {
		t.Errorf("the warnings are %v", result.Warnings)
	}
	s.hasNoDrafts()
}
