package hooks_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/workspace"
)

var spring = workspace.Scope{Workspace: "spring"}

// A site is the sample, with the workspace spring and a note of every event.
type site struct {
	*workspace.Site
	t      *testing.T
	mu     sync.Mutex
	events []hooks.Event
}

func newSite(t *testing.T, serverYAML string) *site {
	t.Parallel()
	dir := t.TempDir()
	if _, err := workspace.Init(t.Context(), dir, workspace.InitOptions{Sample: true}); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "server.yaml"), []byte(serverYAML), 0o600); err != nil {
		t.Fatal(err)
	}
	opened, err := workspace.Open(t.Context(), dir, workspace.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { check(opened.Close()) })
	s := &site{Site: opened, t: t}
	for _, name := range append(status.AfterEvents(), hooks.Creating, hooks.CreatingLanguage, hooks.Saving, hooks.CheckingOut,
		hooks.RequestingApproval, hooks.Approving, hooks.Rejecting, hooks.CheckingIn, hooks.Scheduling, hooks.Publishing,
		hooks.Moving, hooks.Deleting, hooks.Discarding) {
		s.Handlers().On(name, func(_ context.Context, e *hooks.Event) error {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.events = append(s.events, *e)
			return nil
		})
	}
	must(s, "admin", workspace.CreateWorkspace{Name: "spring", NoFolder: true})
	return s
}

func must[R any](s *site, user workspace.User, request workspace.Request[R]) R {
	s.t.Helper()
	result, err := request.Run(s.t.Context(), s.Operator(user))
	if err != nil {
		s.t.Fatalf("%+v: %v", request, err)
	}
	return result
}

func refused[R any](s *site, user workspace.User, request workspace.Request[R], kind problem.Kind, text string) {
	s.t.Helper()
	_, err := request.Run(s.t.Context(), s.Operator(user))
	if err == nil || problem.From(err).Kind() != kind || !strings.Contains(err.Error(), text) {
		s.t.Fatalf("%+v: got %v, want %v with %q", request, err, kind, text)
	}
}

func retitle(record, title string) workspace.Set {
	return workspace.Set{Scope: spring, Record: workspace.Selector(record), Set: []workspace.Assignment{workspace.Assignment("title=" + title)}}
}

func (s *site) take() []hooks.Event {
	s.mu.Lock()
	defer s.mu.Unlock()
	events := s.events
	s.events = nil
	return events
}

// heard checks the names of the events since the last call, and what each carries.
func (s *site) heard(names, carried string) {
	s.t.Helper()
	var got []string
	for _, e := range s.take() {
		got = append(got, string(e.Name))
		about := fmt.Sprintf("%s %s %s %s>%s", e.Actor, e.Action, e.Path, e.Transition.From, e.Transition.To)
		if e.Transition.NewVersion {
			about += " new"
		}
		if about != carried || e.ID == "" {
			s.t.Errorf("%s of %q carries %q, want %q", e.Name, e.ID, about, carried)
		}
	}
	if diff := cmp.Diff(names, strings.Join(got, " ")); diff != "" {
		s.t.Error(diff)
	}
}

// serve does a daemon's work until the test ends.
func (s *site) serve() {
	var running sync.WaitGroup
	running.Go(func() { _ = s.Run(s.t.Context(), nil) }) // a failure shows as an event that never comes
	s.t.Cleanup(running.Wait)
}
