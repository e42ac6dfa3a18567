package track_test

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/githost"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/setup"
	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/engine/workspaces"
)

func TestAPublishIsOneCommitWithNothingPrivate(t *testing.T) {
	for name, serve := range map[string]func(*githost.Host) string{"http": (*githost.Host).OverHTTP, "ssh": (*githost.Host).OverSSH} {
		t.Run(name, func(t *testing.T) {
			host := newHost(t, nil)
			p := newPair(t, host, setup.InitOptions{From: serve(host), Track: true})
			p.create("merger")
			check(t, p.saveIn("merger", "news/deal.yaml", "title: PRIVATE draft\n"))
			p.save("news/launch.yaml", "title: PRIVATE first try\nslug: launch\nlead: Soon\n")
			p.save("news/launch.yaml", "title: Launched\nslug: PRIVATE-dropped\nlead: Soon\n")
			host.Push("Change the lead", files{"news/launch.yaml": strings.Replace(launch, "Soon", "Now", 1)})

			check(t, p.publish())
			p.wantInStep(3, 0)
			want(t, "the record", p.hosted("news/launch.yaml"), "title: Launched\nslug: launch\nlead: Now\n")
			want(t, "the commit", host.Git("log", "-1", "--format=%an <%ae> %B", "main"), "The Editor <editor@example.org> Update news/launch.yaml")
			want(t, "merges", host.Git("rev-list", "--merges", "main"), "")
			want(t, "refs", host.Git("for-each-ref", "--format=%(refname)"), "refs/heads/main")
			objects := host.Git("cat-file", "--batch-all-objects", "--batch")
			for _, private := range []string{"PRIVATE", "spring", "Stet-"} {
				want(t, private+" on the host", strings.Contains(objects, private), false)
			}
			log := p.log()
			want(t, "the publish's workspace", log[0].Workspace, testsite.Workspace)
			want(t, "from the upstream", [2]bool{log[0].Upstream, log[1].Upstream}, [2]bool{false, true})

			_, err := versions.Revert(t.Context(), p.as(""), versions.RevertRequest{Commit: request.Revision(log[0].Commit.String())})
			check(t, err)
			p.wantInStep(4, 0)
			wantIn(t, p.hosted("news/launch.yaml"), "title: Launch\n")

			host.Hook("pre-receive", "echo main is protected >&2; exit 1")
			p.save("news/new.yaml", "title: New\n")
			wantRefusal(t, p.publish(), problem.Denied, "main is protected")
			p.wantInStep(4, 1)
			p.save("news/new.yaml", "title: Newer\n")
			p.wantSound()
		})
	}
}

func TestOnlyAnAdminChangesWhatIsNotContent(t *testing.T) {
	p := onDisk(t)
	for _, path := range []request.Selector{"app.js", ".github/workflows/ci.yml", ".GitLab-CI.yml"} {
		wantRefusal(t, p.saveIn(testsite.Workspace, path, "a: b\n"), problem.Denied, "admin")
	}
	testsite.Save(t, p.site, "app.js", "other()\n")
	wantRefusal(t, p.publish(), problem.Denied, "admin")
	_, err := publish.Run(t.Context(), p.as(""), publish.Request{Scope: testsite.Scope})
	check(t, err)
	p.wantInStep(2, 0)

	// Without roots all is content, but for the CI's settings.
	p.host.Push("Drop the roots", files{"stet.yaml": strings.Replace(policy, "content: {roots: [news, legal]}\n", "", 1)})
	p.sync()
	p.save("app.js", "mine()\n")
	wantRefusal(t, p.saveIn(testsite.Workspace, ".github/workflows/ci.yml", "a: b\n"), problem.Denied, "CI")
}

func TestAHostThatIsDownOrHangsChangesNothing(t *testing.T) {
	p := overHTTP(t)
	p.save("news/new.yaml", "title: New\n")
	p.host.SetFault(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) { w.WriteHeader(http.StatusBadGateway) })
	wantRefusal(t, p.publish(), problem.Failed, "502")

	p.reopen(func(settings string) string { return settings + "  timeout: 300ms\n" })
	p.host.SetFault(func(_ http.ResponseWriter, r *http.Request, _ http.Handler) { <-r.Context().Done() })
	wantRefusal(t, p.publish(), problem.Failed, "within 300ms")
	p.wantInStep(1, 1)
	p.save("news/new.yaml", "title: Newer\n")
}

func TestDraftsInFlightRefuseChangesAndOthersDoNotWait(t *testing.T) {
	p := overHTTP(t)
	p.save("news/new.yaml", "title: New\n")
	arrived, answer := make(chan struct{}), make(chan struct{})
	p.host.SetFault(func(w http.ResponseWriter, r *http.Request, serve http.Handler) {
		if githost.IsPush(r) {
			close(arrived)
			<-answer
		}
		serve.ServeHTTP(w, r)
	})
	release := sync.OnceFunc(func() { close(answer) })
	defer release()
	done := make(chan error, 1)
	go func() { done <- p.publish() }()
	<-arrived

	wantRefusal(t, p.saveIn(testsite.Workspace, "news/new.yaml", "title: Edited\n"), problem.Conflict, "being published")
	_, err := workspaces.Delete(t.Context(), p.as(""), workspaces.DeleteRequest{Name: testsite.Workspace, Force: true})
	wantRefusal(t, err, problem.Conflict, "being published")
	p.save("news/later.yaml", "title: Later\n")
	release()
	check(t, <-done)
	p.wantInStep(2, 1)
	want(t, "the draft", testsite.Drafts(t, p.site)[0], "news/later.yaml")
}

// loseReply lets a push through, and cuts the connection. Afterwards the host answers nothing, if it stays down.
func loseReply(host *githost.Host, staysDown bool) {
	host.SetFault(func(w http.ResponseWriter, r *http.Request, serve http.Handler) {
		if !githost.IsPush(r) {
			serve.ServeHTTP(w, r)
			return
		}
		serve.ServeHTTP(httptest.NewRecorder(), r)
		if staysDown {
			host.SetFault(func(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) })
		}
		panic(http.ErrAbortHandler)
	})
}

func TestALostReplyIsResolvedFromTheHost(t *testing.T) {
	p := overHTTP(t)
	p.save("news/one.yaml", "title: One\n")
	loseReply(p.host, false)
	check(t, p.publish())
	p.wantInStep(2, 0)

	p.save("news/two.yaml", "title: Two\n")
	loseReply(p.host, true)
	wantRefusal(t, p.publish(), problem.Failed, "not known")
	p.reopen(strings.Clone)
	wantIn(t, p.warnings(), "not known")
	wantRefusal(t, p.saveIn(testsite.Workspace, "news/two.yaml", "title: Edited\n"), problem.Conflict)

	p.host.SetFault(nil)
	p.host.Push("Go on", files{"app.js": "more()\n"})
	check(t, p.publish())
	p.wantInStep(4, 0)
	want(t, "the publish's workspace", p.log()[1].Workspace, testsite.Workspace)
	want(t, "warnings", p.warnings(), "")
}

func TestAPushThatLandsLateIsThePublishAndKeepsLaterEdits(t *testing.T) {
	p := overHTTP(t)
	p.save("news/new.yaml", "title: New\n")
	p.save("news/launch.yaml", strings.Replace(launch, "Soon", "Now", 1))
	deliveries := make(chan func(), 1)
	p.host.SetFault(func(w http.ResponseWriter, r *http.Request, serve http.Handler) {
		if !githost.IsPush(r) {
			serve.ServeHTTP(w, r)
			return
		}
		body, _ := io.ReadAll(r.Body)
		held := r.Clone(t.Context())
		held.Body = io.NopCloser(bytes.NewReader(body))
		deliveries <- func() { serve.ServeHTTP(httptest.NewRecorder(), held) }
		w.WriteHeader(http.StatusGatewayTimeout)
	})
	wantRefusal(t, p.publish(), problem.Failed, "not known")
	p.host.SetFault(nil)
	wantIn(t, strings.Join(p.sync().Notes, "\n"), "does not have")
	p.save("news/launch.yaml", "title: Later\nslug: launch\nlead: Now\n")

	(<-deliveries)()
	p.sync()
	p.wantInStep(2, 1)
	want(t, "the publish's workspace", p.log()[0].Workspace, testsite.Workspace)
	check(t, p.publish())
	p.wantInStep(3, 0)
	want(t, "the record", p.hosted("news/launch.yaml"), "title: Later\nslug: launch\nlead: Now\n")
}

func TestAPublishStartsAgainIfTheBranchMoves(t *testing.T) {
	p := onDisk(t)
	p.host.Commit("Meanwhile", files{"app.js": "more()\n"})
	hook := fmt.Sprintf("#!/bin/sh\nunset GIT_DIR\ngit -C %q push --quiet\n", p.host.Clone)
	check(t, os.WriteFile(filepath.Join(p.site.Layout.Hooks(), "pre-merge"), []byte(hook), 0o777))
	p.save("news/new.yaml", "title: New\n")
	check(t, p.publish())
	p.wantInStep(3, 0)
}

func TestDevelopersPushWhileEditorsPublish(t *testing.T) {
	const editors, rounds = 2, 3
	p := overHTTP(t)
	var group sync.WaitGroup
	for i := range editors {
		name := content.Workspace(fmt.Sprint("desk", i))
		p.create(name)
		group.Go(func() {
			for round := range rounds {
				err := p.saveIn(name, request.Selector(fmt.Sprintf("news/%s-%d.yaml", name, round)), "title: Story\n")
				if err == nil {
					_, err = publish.Run(t.Context(), p.as("editor"), publish.Request{Scope: request.Scope{Workspace: name}})
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	for round := range rounds {
		p.host.Commit("Code", files{fmt.Sprint("code", round): "code\n"})
		for githost.Command(p.host.Clone, "push", "--quiet").Run() != nil {
			p.host.Dev("pull", "--quiet", "--rebase")
		}
	}
	group.Wait()
	p.sync()
	p.wantInStep(1+rounds+editors*rounds, 0)
	want(t, "files", len(strings.Fields(p.host.Git("ls-tree", "-r", "--name-only", "main"))), 5+rounds+editors*rounds)
	p.wantSound()
}
