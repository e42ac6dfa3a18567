//go:build unix

package builds_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/builds"
	"github.com/stet-content/stet/internal/engine/daemon"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/workflow"
	"github.com/stet-content/stet/internal/engine/workspaces"
	"github.com/stet-content/stet/internal/outbound/build"
)

const policy = `format: 1
content: {roots: [news]}
users:
  admin: {admin: true}
  editor: {}
grants:
  - {to: editor, allow: [read, create, edit], path: /news}
types:
  article: {match: "news/**", unique: [slug], url: "/news/{slug}/"}
`

// heldHook notes each commit that it starts on, and ends once the site has a file named go.
const heldHook = `git rev-parse HEAD >>"$STET_SITE/runs"
until [ -e "$STET_SITE/go" ]; do sleep 0.02; done`

func newSite(t *testing.T, hook, script string) *site.Site {
	t.Helper()
	t.Parallel()
	s := testsite.New(t, testsite.Files{
		content.PolicyPath: policy,
		"news/a.yaml":      "title: A\nslug: first\nnote: old\n",
		"make.js":          "reviewed\n",
	})
	setHook(t, s, hook, script)
	return s
}

// setHook has a shell write the file, as one that this process had open could be busy when it is run.
func setHook(t *testing.T, s *site.Site, hook, script string) {
	t.Helper()
	cmd := exec.Command("sh", "-c", `mkdir -p "${0%/*}" && cat >"$0" && chmod +x "$0"`, filepath.Join(s.Layout.Hooks(), hook))
	cmd.Stdin = strings.NewReader("#!/bin/sh\nset -e\n" + script + "\n")
	testsite.Check(t, cmd.Run())
}

func serve(t *testing.T, s *site.Site) (stop func()) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	ready, ended := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(ended)
		if err := daemon.Run(ctx, s, func() { close(ready) }); err != nil {
			t.Error(err)
			close(ready)
		}
	}()
	<-ready
	stop = func() {
		cancel()
		<-ended
	}
	t.Cleanup(stop)
	return stop
}

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until " + what)
		}
	}
}

func runs(s *site.Site) []string {
	data, _ := os.ReadFile(filepath.Join(s.Dir(), "runs"))
	return strings.Fields(string(data))
}

func awaitFirstRun(t *testing.T, s *site.Site) {
	t.Helper()
	eventually(t, "the hook has started", func() bool { return len(runs(s)) > 0 })
}

func release(t *testing.T, s *site.Site) {
	t.Helper()
	testsite.Check(t, os.WriteFile(filepath.Join(s.Dir(), "go"), nil, 0o666))
}

func show(t *testing.T, s txn.Session, name content.Workspace) report.Build {
	t.Helper()
	result, err := builds.Show(t.Context(), s, builds.ShowRequest{Scope: request.Scope{Workspace: name}})
	testsite.Check(t, err)
	return result.Build
}

func awaitSuccess(t *testing.T, s *site.Site, name content.Workspace) {
	t.Helper()
	eventually(t, "the build has succeeded", func() bool { return show(t, testsite.Admin(s), name).State == build.Succeeded })
}

func start(t *testing.T, s *site.Site, name content.Workspace) report.Build {
	t.Helper()
	result, err := builds.Start(t.Context(), testsite.Admin(s), builds.StartRequest{Workspace: name})
	testsite.Check(t, err)
	return result.Build
}

// publishNote changes live, and returns its new commit.
func publishNote(t *testing.T, s *site.Site, note string) string {
	t.Helper()
	_, err := records.Set(t.Context(), testsite.Admin(s), records.SetRequest{Record: "news/a.yaml", Live: true, Set: []request.Assignment{request.Assignment("note=" + note)}})
	testsite.Check(t, err)
	live, err := s.LiveCommit()
	testsite.Check(t, err)
	return live.String()
}

func TestRunsThatPileUpBecomeOneOfTheNewestCommit(t *testing.T) {
	s := newSite(t, "build", heldHook)
	serve(t, s)
	awaitFirstRun(t, s)
	publishNote(t, s, "1")
	publishNote(t, s, "2")
	newest := publishNote(t, s, "3")
	if b := show(t, testsite.Admin(s), ""); b.State != build.Running {
		t.Errorf("the build is %s", b.State)
	}
	release(t, s)
	awaitSuccess(t, s, "")
	if got := runs(s); len(got) != 2 || got[1] != newest {
		t.Errorf("built %v, want the first commit and then %s", got, newest)
	}
}

func TestABuildThatWasCutShortRunsAgainAndAFinishedOneDoesNot(t *testing.T) {
	s := newSite(t, "build", heldHook)
	stop := serve(t, s)
	awaitFirstRun(t, s)
	stop()
	release(t, s)
	for range 2 {
		s.Builds = build.New(s.Layout, s.Settings, s.Log) // as in a new process
		stop = serve(t, s)
		awaitSuccess(t, s, "")
		stop()
	}
	if got := runs(s); len(got) != 2 || s.Builds.Record(content.Live).Pending {
		t.Errorf("built %v, want the same commit twice", got)
	}
}

func TestAHookThatWasStoppedBeforeTheDaemonRunsAgain(t *testing.T) {
	s := newSite(t, "build", `[ -e "$STET_SITE/go" ] || kill $$`)
	if b := start(t, s, ""); b.State != build.Failed {
		t.Errorf("got %+v", b)
	}
	release(t, s)
	s.Builds = build.New(s.Layout, s.Settings, s.Log)
	serve(t, s)
	awaitSuccess(t, s, "")
}

func TestAHookThatOutlivedAKilledDaemonIsEnded(t *testing.T) {
	// The hook's descriptor 3 is the lock, in which the daemon notes it just after starting it.
	s := newSite(t, "build", `until [ -s /dev/fd/3 ]; do sleep 0.02; done
echo $$ >"$STET_SITE/pid"
`+heldHook)
	serve(t, s)
	awaitFirstRun(t, s)
	isRunning := func() bool {
		return exec.Command("sh", "-c", `kill -0 "$(cat "$0")"`, filepath.Join(s.Dir(), "pid")).Run() == nil
	}
	if !isRunning() {
		t.Fatal("the hook has ended by itself")
	}
	// To another process's queues, this daemon's hook is one that was left behind.
	// The removal may fail, since this daemon still writes to the build's folder.
	_ = build.New(s.Layout, s.Settings, s.Log).Remove(content.Live)
	eventually(t, "the hook is killed", func() bool { return !isRunning() })
}

func TestAPreviewIsTheMergeLessWhatIsOutsideTheRoots(t *testing.T) {
	s := newSite(t, "preview", `cat news/a.yaml make.js; git log -1 --format=%s; echo "by $STET_AUTHORS"; grep -o '"authors":[^]]*]' | head -n 1
echo https://example.org/$STET_BUILD/`)
	editor := txn.Remote(s, "editor")
	_, err := records.Save(t.Context(), editor, records.SaveRequest{Scope: testsite.Scope, Record: "news/a.yaml", Content: new([]byte("title: B\nslug: other\nnote: old\n"))})
	testsite.Check(t, err)
	testsite.Save(t, s, "make.js", "unreviewed\n")
	publishNote(t, s, "new")
	_, err = workflow.Review(t.Context(), editor, workflow.ReviewRequest{Scope: testsite.Scope, Step: workflow.Submit})
	testsite.Check(t, err)
	if b := show(t, editor, testsite.Workspace); b.State != build.Queued {
		t.Errorf("with no daemon the preview is %s", b.State)
	}
	serve(t, s)
	awaitSuccess(t, s, testsite.Workspace)

	b := show(t, testsite.Admin(s), testsite.Workspace)
	const want = `stet: left out "make.js", which is outside content.roots
title: B
slug: first
note: new
reviewed
Preview of spring
by editor
"authors":["editor"]
https://example.org/spring/`
	if b.Log != want {
		t.Errorf("the log is:\n%s", b.Log)
	}
	if _, err := s.Repo.Commit(b.Commit); err == nil {
		t.Error("the preview's commit is in the site's repository")
	}
	for session, want := range map[txn.Session]string{testsite.Admin(s): "https://example.org/spring/news/first/", editor: ""} {
		status, err := inspect.Status(t.Context(), session, inspect.StatusRequest{Scope: testsite.Scope})
		testsite.Check(t, err)
		if got := status.Changes[len(status.Changes)-1].PreviewURL; got != want {
			t.Errorf("%q is given the address %q, want %q", session.User, got, want)
		}
	}
	if b := show(t, editor, testsite.Workspace); b.URL != "" || b.Log != "" || b.Duration == 0 {
		t.Errorf("someone who may read only a part sees %+v", b)
	}
	if _, err := builds.Show(t.Context(), editor, builds.ShowRequest{Scope: testsite.Scope, Log: true}); err == nil {
		t.Error("someone who may read only a part can read the log")
	}
	link := txn.Session{Site: s, User: "admin", Remote: true, Preview: testsite.Workspace}
	if b := show(t, link, testsite.Workspace); b.URL == "" || b.Log != "" {
		t.Errorf("a preview link sees %+v", b)
	}
	testsite.Save(t, s, "news/b.yaml", "title: C\n")
	if b.Outdated || !show(t, editor, testsite.Workspace).Outdated {
		t.Error("the preview is not outdated by a new draft, or was before it")
	}

	_, err = records.Remove(t.Context(), testsite.Admin(s), records.RemoveRequest{Scope: testsite.Scope, Record: "news/a.yaml"})
	testsite.Check(t, err)
	status, err := inspect.Status(t.Context(), testsite.Admin(s), inspect.StatusRequest{Scope: testsite.Scope})
	testsite.Check(t, err)
	for _, change := range status.Changes {
		if change.Path == "news/a.yaml" && change.PreviewURL != "" {
			t.Errorf("a delete is given the address %q", change.PreviewURL)
		}
	}
}

func TestUntrackedFilesStayAndADamagedCheckoutIsMadeAnew(t *testing.T) {
	s := newSite(t, "build", `cat make.js; echo spoilt >make.js; echo run >>cache; cat cache; touch .git/index.lock`)
	start(t, s, "")
	if b := start(t, s, ""); b.Log != "reviewed\nrun\nrun" {
		t.Errorf("the second run gave %+v", b)
	}
	testsite.Check(t, os.WriteFile(filepath.Join(s.Layout.Builds(), "live/checkout/.git/index"), []byte("junk"), 0o666))
	if b := start(t, s, ""); b.State != build.Succeeded || !strings.HasSuffix(b.Log, "reviewed\nrun") {
		t.Errorf("after damage it gave %+v", b)
	}
}

func TestAFailureSaysWhyAndHasNoAddress(t *testing.T) {
	s := newSite(t, "build", "echo https://example.org/")
	if b := start(t, s, ""); b.URL == "" {
		t.Errorf("got %+v", b)
	}
	setHook(t, s, "build", "echo https://example.org/ >&2; exit 3")
	if b := start(t, s, ""); b.State != build.Failed || b.URL != "" || !strings.Contains(b.Error, "exit status 3") {
		t.Errorf("got %+v", b)
	}
	testsite.Check(t, os.Chmod(filepath.Join(s.Layout.Hooks(), "build"), 0o644))
	if b := start(t, s, ""); !strings.Contains(b.Error, "chmod +x") {
		t.Errorf("got %+v", b)
	}
	setHook(t, s, "build", heldHook)
	s.Settings.Builds.Timeout = 300 * time.Millisecond
	s.Builds = build.New(s.Layout, s.Settings, s.Log)
	if b := start(t, s, ""); !strings.Contains(b.Error, "builds.timeout") {
		t.Errorf("got %+v", b)
	}
}

func TestDeletingAWorkspaceEndsItsPreviewAndRemovesIt(t *testing.T) {
	s := newSite(t, "preview", heldHook)
	serve(t, s)
	start(t, s, testsite.Workspace)
	awaitFirstRun(t, s)
	_, err := workspaces.Delete(t.Context(), testsite.Admin(s), workspaces.DeleteRequest{Name: testsite.Workspace})
	testsite.Check(t, err)
	if left, err := os.ReadDir(s.Layout.Builds()); err != nil || len(left) > 0 {
		t.Errorf("builds/ has %v: %v", left, err)
	}
}
