package track_test

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/githost"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/doctor"
	"github.com/stet-content/stet/internal/engine/inspect"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/setup"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/track"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/versions"
	"github.com/stet-content/stet/internal/engine/workspaces"
)

type files = map[string]string

const policy = `format: 1
content: {roots: [news, legal]}
users:
  admin: {admin: true}
  editor: {name: The Editor, email: editor@example.org}
  counsel: {}
grants:
  - {to: editor, allow: [read, create, edit, move, delete, publish], path: /}
  - {to: counsel, allow: [read], path: /}
types:
  news: {match: "news/**", unique: [slug]}
stages:
  - {name: legal, path: /legal, reviewers: [counsel]}
`

const launch = "title: Launch\nslug: launch\nlead: Soon\n"

var check = testsite.Check

// A pair is a host, and a site that tracks it, with the workspace spring.
type pair struct {
	*testing.T
	host *githost.Host
	site *site.Site
}

func newHost(t *testing.T, more files) *githost.Host {
	t.Helper()
	all := files{"stet.yaml": policy, "news/launch.yaml": launch, "news/other.yaml": "title: Other\nslug: other\n", "legal/terms.yaml": "text: Terms\n", "app.js": "run()\n"}
	maps.Copy(all, more)
	return githost.New(t, all)
}

// onDisk returns a pair whose host is reached by its path.
func onDisk(t *testing.T) *pair {
	t.Helper()
	t.Parallel()
	host := newHost(t, nil)
	return newPair(t, host, setup.InitOptions{From: host.Bare, Track: true})
}

func overHTTP(t *testing.T) *pair {
	t.Helper()
	t.Parallel()
	host := newHost(t, nil)
	return newPair(t, host, setup.InitOptions{From: host.OverHTTP(), Track: true})
}

func newPair(t *testing.T, host *githost.Host, o setup.InitOptions) *pair {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "site")
	_, err := setup.Init(t.Context(), dir, o)
	check(t, err)
	p := &pair{T: t, host: host}
	p.open(dir)
	t.Cleanup(func() { check(t, p.site.Close()) })
	p.create(testsite.Workspace)
	return p
}

func (p *pair) open(dir string) {
	p.Helper()
	var err error
	p.site, err = txn.OpenSite(p.Context(), dir, site.Options{})
	check(p, err)
}

// reopen closes the site, changes its server.yaml, and opens it again.
func (p *pair) reopen(change func(string) string) {
	p.Helper()
	check(p, p.site.Close())
	data, err := os.ReadFile(p.site.Layout.Settings())
	check(p, err)
	check(p, os.WriteFile(p.site.Layout.Settings(), []byte(change(string(data))), 0o600))
	p.open(p.site.Dir())
}

func (p *pair) as(user content.User) txn.Session { return txn.Operator(p.site, user) }

func (p *pair) create(name content.Workspace) {
	p.Helper()
	_, err := workspaces.Create(p.Context(), p.as(""), workspaces.CreateRequest{Name: name, NoFolder: true})
	check(p, err)
}

func (p *pair) saveIn(name content.Workspace, path request.Selector, text string) error {
	_, err := records.Save(p.Context(), p.as("editor"), records.SaveRequest{Scope: request.Scope{Workspace: name}, Record: path, Content: new([]byte(text))})
	return err
}

func (p *pair) save(path request.Selector, text string) {
	p.Helper()
	check(p, p.saveIn(testsite.Workspace, path, text))
}

func (p *pair) publish() error {
	_, err := publish.Run(p.Context(), p.as("editor"), publish.Request{Scope: testsite.Scope})
	return err
}

func (p *pair) sync() track.SyncResult {
	p.Helper()
	result, err := track.Sync(p.Context(), p.as(""), track.SyncRequest{})
	check(p, err)
	return result
}

func (p *pair) log() []versions.LogPublish {
	p.Helper()
	result, err := versions.Log(p.Context(), p.as(""), versions.LogRequest{})
	check(p, err)
	return result.Publishes
}

func (p *pair) warnings() string {
	p.Helper()
	result, err := inspect.Status(p.Context(), p.as(""), inspect.StatusRequest{})
	check(p, err)
	return result.Warnings.Error()
}

func (p *pair) idOf(path content.Path) (id content.ID) {
	testsite.Read(p, p.as(""), content.Live, func(w *txn.Workspace) { id = w.Live.Key(path).ID })
	return id
}

func (p *pair) hosted(path string) string { return p.host.Git("show", "main:"+path) + "\n" }

// wantInStep checks that live is the hosted branch, with so many commits, and that the workspace has so many drafts.
func (p *pair) wantInStep(commits, drafts int) {
	p.Helper()
	live, err := p.site.LiveCommit()
	check(p, err)
	want(p, "live", live.String(), p.host.Git("rev-parse", "main"))
	want(p, "commits on the host", len(strings.Fields(p.host.Git("rev-list", "main"))), commits)
	want(p, "drafts", len(testsite.Drafts(p, p.site)), drafts)
}

// wantSound has doctor compare the caches with fresh ones.
func (p *pair) wantSound() {
	p.Helper()
	_, err := doctor.Run(p.Context(), p.as(""))
	check(p, err)
}

func want[T comparable](t testing.TB, what string, got, expected T) {
	t.Helper()
	if got != expected {
		t.Fatalf("%s: got %v, want %v", what, got, expected)
	}
}

func wantIn(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Fatalf("%q is not in:\n%s", part, text)
		}
	}
}

func wantRefusal(t testing.TB, err error, kind problem.Kind, parts ...string) {
	t.Helper()
	if err == nil || problem.From(err).Kind() != kind {
		t.Fatalf("got %v, want a problem of kind %s", err, kind)
	}
	wantIn(t, err.Error(), parts...)
	if strings.Contains(err.Error(), githost.Password) {
		t.Fatalf("the password is in: %v", err)
	}
}
