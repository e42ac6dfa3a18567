package client_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/internal/front/socket"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

var spring = workspace.Scope{Workspace: "spring"}

// TestMain doubles as a hook that reads the site which runs it.
func TestMain(m *testing.M) {
	if site := os.Getenv("STET_SITE"); site != "" && len(os.Args) == 2 && os.Args[1] == "as-hook" {
		shown, err := servertest.Try(context.Background(), client.Options{Dir: site}, workspace.Show{Record: "launch", Field: "title"})
		if err == nil {
			err = os.WriteFile(filepath.Join(site, "seen"), shown.Content, 0o600)
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
		return
	}
	_, _ = os.Setenv("GIT_CONFIG_GLOBAL", os.DevNull), os.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	_, _ = os.Unsetenv("GIT_ASKPASS"), os.Unsetenv("SSH_ASKPASS")
	m.Run()
}

// story runs one scenario and returns what its users were told, less hashes.
func story(t *testing.T, as func(content.User) client.Options) (told []string) {
	ctx := t.Context()
	editor, reader := as("editor"), as("reader")
	note := func(want problem.Kind, err error, facts ...any) {
		t.Helper()
		if problem.From(err).Kind() != want {
			t.Errorf("step %d: got %v, want %q", len(told)+1, err, want)
		}
		problems, _ := api.Encode(nil, err)
		told = append(told, fmt.Sprintf("%s %+v", problems, facts))
	}
	created, err := servertest.Try(ctx, editor, workspace.CreateWorkspace{Name: "spring", NoFolder: true})
	note("", err, created.Workspace.Name, created.Workspace.Creator)
	text := []byte("id: launch\r\ntitle: Caf\xc3\xa9 <b>\r\nslug: big-launch\r\n")
	saved, err := servertest.Try(ctx, editor, workspace.Save{Scope: spring, Record: "launch", Content: &text})
	note("", err, saved.Warnings, len(saved.Changes))
	_, err = servertest.Try(ctx, editor, workspace.Save{Scope: spring, Record: "news/empty.txt", Content: new([]byte)})
	note("", err)
	_, err = servertest.Try(ctx, editor, workspace.Set{Scope: spring, Record: "launch", Set: []workspace.Assignment{"title=Caf\xe9"}})
	note(problem.Usage, err)
	_, err = servertest.Try(ctx, editor, workspace.Show{Record: "merger"})
	note(problem.NotFound, err)
	_, err = servertest.Try(ctx, reader, workspace.Publish{Scope: spring})
	note(problem.Denied, err)
	can, err := servertest.Try(ctx, reader, workspace.Can{User: "reader", Right: "edit", Record: "launch"})
	note(problem.Denied, err, can.Reason)
	published, err := servertest.Try(ctx, editor, workspace.Publish{Scope: spring})
	note("", err, published.Kept, len(published.Changes), published.Commit.IsZero())
	shown, err := servertest.Try(ctx, reader, workspace.Show{Record: "launch"})
	note("", err, shown.File, string(shown.Fields))
	if want := strings.Replace(string(text), "big-launch", "launch", 1); string(shown.Content) != want {
		t.Errorf("live has %q", shown.Content)
	}
	made, err := servertest.Try(ctx, reader, api.CreateToken{TTL: time.Hour})
	note("", err, made.User, made.Expires != nil)
	revoked, err := servertest.Try(ctx, reader, api.RevokeToken{ID: made.Token})
	note("", err, len(revoked.Tokens))
	return told
}

func TestAScenarioIsTheSameInProcessOverTheSocketAndOverHTTP(t *testing.T) {
	t.Parallel()
	operator := func(site layout.Site) func(content.User) client.Options {
		return func(user content.User) client.Options { return client.Options{Dir: string(site), User: user} }
	}
	inProcess := story(t, operator(servertest.NewSite(t, servertest.Files())))

	d := servertest.Start(t, servertest.NewSite(t, servertest.Files()))
	if diff := cmp.Diff(inProcess, story(t, operator(d.Site))); diff != "" || !strings.Contains(d.Log(), "route=publish") {
		t.Errorf("over the socket: %s\n%s", diff, d.Log())
	}

	d = servertest.Start(t, servertest.NewSite(t, servertest.Files()))
	overHTTP := story(t, func(user content.User) client.Options {
		return client.Options{Dir: t.TempDir(), Server: d.URL + "/", Token: servertest.Token(t, d.Site, user) + "\n"}
	})
	if diff := cmp.Diff(inProcess, overHTTP); diff != "" {
		t.Errorf("over HTTP: %s", diff)
	}
}

func TestScopeIsWhereTheUserStands(t *testing.T) {
	t.Parallel()
	site := servertest.NewSite(t, servertest.Files())
	servertest.Do(t, site, "", workspace.CreateWorkspace{Name: "spring"})
	for dir, want := range map[string]workspace.Scope{
		".": {}, "live/news": {Dir: "news"}, "workspaces/spring": spring, "workspaces/spring/news": {Workspace: "spring", Dir: "news"},
	} {
		c, err := client.Connect(t.Context(), client.Options{Dir: filepath.Join(string(site), dir)})
		if err != nil || c.Scope() != want {
			t.Errorf("%s: %+v, %v", dir, c, err)
		}
	}
	if _, err := client.Connect(t.Context(), client.Options{Dir: t.TempDir()}); problem.From(err).Kind() != problem.Usage {
		t.Errorf("outside any site: %v", err)
	}
}

func TestACommandWaitsForTheLockUntilItIsCancelled(t *testing.T) {
	t.Parallel()
	site := servertest.NewSite(t, servertest.Files())
	holder, err := workspace.Open(t.Context(), string(site), workspace.Options{})
	if err != nil {
		t.Fatal(err)
	}
	brief, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := servertest.Try(brief, client.Options{Dir: string(site)}, workspace.WhoAmI{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
	go holder.Close()
	servertest.Do(t, site, "", workspace.WhoAmI{})
}

func TestEveryWriteHappensOnceWhileTheSiteChangesHands(t *testing.T) {
	t.Parallel()
	const writers, each = 4, 12
	site := servertest.NewSite(t, servertest.Files())
	// With a hook, commands answer for each other too.
	servertest.Write(t, filepath.Join(site.Hooks(), "post-publish"), "#!/bin/sh\n", 0o755)
	var done atomic.Int32
	var group sync.WaitGroup
	for range writers {
		group.Go(func() {
			for range each {
				if _, err := servertest.Try(t.Context(), client.Options{Dir: string(site)}, api.CreateToken{}); err != nil {
					t.Error(err)
				}
				done.Add(1)
			}
		})
	}
	for done.Load() < writers*each {
		if err := servertest.Start(t, site).Stop(); err != nil {
			t.Error(err)
		}
	}
	group.Wait()
	if n := len(servertest.Do(t, site, "", api.ListTokens{}).Tokens); n != writers*each {
		t.Errorf("%d writes of %d", n, writers*each)
	}
}

func TestAWriteWhoseAnswerIsLostIsNotRepeated(t *testing.T) {
	t.Parallel()
	site := servertest.NewSite(t, servertest.Files())
	listener, err := socket.Listen(site)
	if err != nil {
		t.Fatal(err)
	}
	var asked atomic.Int32
	dying := &http.Server{Handler: http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.ReadAll(r.Body)
		asked.Add(1)
		panic(http.ErrAbortHandler)
	})}
	go func() { _ = dying.Serve(listener) }()
	_, err = servertest.Try(t.Context(), client.Options{Dir: string(site)}, workspace.CreateWorkspace{Name: "spring"})
	dying.Close()
	if err == nil || !strings.Contains(problem.From(err)[0].Hint, "may or may not") || asked.Load() != 1 {
		t.Errorf("asked %d times: %v", asked.Load(), err)
	}
	if list := servertest.Do(t, site, "", workspace.ListWorkspaces{}); len(list.Workspaces) != 0 {
		t.Error("it was done in process as well")
	}
}

func TestAHookCanReadTheSiteWithOrWithoutADaemon(t *testing.T) {
	t.Parallel()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	site := servertest.NewSite(t, servertest.Files())
	for _, hook := range []string{"pre-merge", "post-publish"} {
		servertest.Write(t, filepath.Join(site.Hooks(), hook), "#!/bin/sh\nexec "+problem.Shell(self)+" as-hook\n", 0o755)
	}
	for _, title := range []string{"In process", "In the daemon"} {
		servertest.Do(t, site, "", workspace.Set{Record: "launch", Set: []workspace.Assignment{workspace.Assignment("title=" + title)}, Live: true})
		if seen, err := os.ReadFile(filepath.Join(string(site), "seen")); string(seen) != title+"\n" {
			t.Errorf("%s the hook saw %q: %v", title, seen, err)
		}
		if title == "In process" {
			if socket.Exists(site) {
				t.Error("the command left its socket")
			}
			servertest.Start(t, site)
		}
	}
}
