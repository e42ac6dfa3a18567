package client_test

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

func git(t *testing.T, dir string, args ...string) {
	t.Helper()
	if _, err := gitcmd.Run(t.Context(), dir, args...); err != nil {
		t.Fatal(err)
	}
}

// checkout makes a work tree on a branch, whose credential helper knows these URLs.
func checkout(t *testing.T, origin, branch string, credentials ...string) string {
	dir, store := t.TempDir(), filepath.Join(t.TempDir(), "credentials")
	servertest.Write(t, store, strings.Join(credentials, "\n")+"\n", 0o600)
	servertest.Write(t, filepath.Join(dir, "news", "a.yaml"), "", 0o644)
	git(t, dir, "init", "--initial-branch", branch)
	git(t, dir, "remote", "add", "origin", origin)
	git(t, dir, "config", "credential.helper", "store --file "+problem.Shell(store))
	return dir
}

func withPassword(url, password string) string {
	return strings.Replace(url, "://", "://git:"+password+"@", 1)
}

// listen starts a server that is not Stet, and keeps the last credential it was sent.
func listen(t *testing.T, answer http.HandlerFunc) (url string, credential *atomic.Value) {
	credential = new(atomic.Value)
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		credential.Store(r.Header.Get("Authorization"))
		answer(w, r)
	}))
	t.Cleanup(other.Close)
	return other.URL, credential
}

func TestACloneUsesItsOriginItsBranchAndGitsCredential(t *testing.T) {
	t.Parallel()
	d := servertest.Start(t, servertest.NewSite(t, servertest.Files()))
	token, origin := servertest.Token(t, d.Site, "editor"), d.URL+"/repo.git"
	for dir, want := range map[string]workspace.Scope{
		checkout(t, origin, "spring", withPassword(d.URL, token)) + "/news": {Workspace: "spring", Dir: "news"},
		checkout(t, withPassword(origin, token)+"/", "live"):                {},
	} {
		c, err := client.Connect(t.Context(), client.Options{Dir: dir})
		if err != nil {
			t.Fatal(err)
		}
		if me, err := client.Do(t.Context(), c, workspace.WhoAmI{}); err != nil || me.User != "editor" || c.Scope() != want {
			t.Error(me, err, c.Scope())
		}
	}
	_, err := servertest.Try(t.Context(), client.Options{Dir: checkout(t, origin, "live")}, workspace.WhoAmI{})
	if problem.From(err).Kind() != problem.Denied || !strings.Contains(problem.From(err)[0].Hint, "credential.helper") {
		t.Errorf("with no credential: %v", err)
	}
}

func TestOtherCheckoutsAreNotClones(t *testing.T) {
	t.Parallel()
	for _, origin := range []string{"http://127.0.0.1:1/site.git", "http://127.0.0.1:1/myrepo.git", "ssh://127.0.0.1/repo.git", "/srv/site/repo.git"} {
		if _, err := client.Connect(t.Context(), client.Options{Dir: checkout(t, origin, "main")}); err == nil || !strings.Contains(err.Error(), "no site") {
			t.Errorf("%s: %v", origin, err)
		}
	}
}

func TestASiteInACloneCountsUnlessItIsContent(t *testing.T) {
	t.Parallel()
	dir := checkout(t, "http://127.0.0.1:1/repo.git", "spring")
	servertest.Write(t, filepath.Join(dir, "inner/repo.git/HEAD"), "ref: refs/heads/live\n", 0o644)
	for _, want := range []workspace.Scope{{}, {Workspace: "spring", Dir: "inner"}} {
		if c, err := client.Connect(t.Context(), client.Options{Dir: filepath.Join(dir, "inner")}); err != nil || c.Scope() != want {
			t.Errorf("%+v, %v; want %+v", c, err, want)
		}
		git(t, dir, "add", ".")
	}
}

func TestATokenGoesOnlyToTheServerItWasMeantFor(t *testing.T) {
	t.Parallel()
	other, credential := listen(t, http.NotFound)
	meant, _ := listen(t, func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, other, http.StatusTemporaryRedirect) })
	for name, o := range map[string]client.Options{
		"a token for no named server, in a clone": {Dir: checkout(t, other+"/repo.git", "live"), Token: "secret"},
		"origin's token, with another server":     {Dir: checkout(t, withPassword(meant, "secret")+"/repo.git", "live", withPassword(meant, "secret")), Server: other},
		"a redirect":                              {Dir: t.TempDir(), Server: withPassword(meant, "secret")},
	} {
		credential.Store("")
		_, err := servertest.Try(t.Context(), o, workspace.WhoAmI{})
		if err == nil || !strings.Contains(err.Error(), "not as stet does") || strings.Contains(err.Error(), "secret") || credential.Load() != "" {
			t.Errorf("%s: sent %q; %v", name, credential.Load(), err)
		}
	}
}

func TestAServerThatCannotBeUsedIsExplained(t *testing.T) {
	t.Parallel()
	gone := httptest.NewServer(nil)
	gone.Close()
	for server, says := range map[string]string{"127.0.0.1:7420": "not an http or https URL", gone.URL: "cannot reach " + gone.URL} {
		_, err := servertest.Try(t.Context(), client.Options{Dir: t.TempDir(), Server: server, Token: "x"}, workspace.Publish{})
		if err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: %v", server, err)
		}
	}
}
