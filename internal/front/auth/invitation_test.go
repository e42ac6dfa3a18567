package auth_test

import (
	"html"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

const users = `format: 1
users:
  admin: {admin: true}
  editor: {email: Editor@example.org}
  keeper: {email: keeper@example.org}
  early: {email: desk@example.org}
  late: {email: DESK@example.org}
grants:
  - {to: everyone, allow: [read, edit]}
`

const springPage = "/workspaces/spring?show=draft"

// serve starts a daemon with these settings, on a site with the workspace spring.
func serve(t *testing.T, settings string) *servertest.Daemon {
	site := servertest.NewSite(t, map[string]string{"stet.yaml": users})
	servertest.Write(t, site.Settings(), settings, 0o600)
	d := servertest.Start(t, site)
	servertest.Do(t, site, "editor", workspace.CreateWorkspace{Name: "spring", NoFolder: true})
	return d
}

func restart(t *testing.T, d *servertest.Daemon) *servertest.Daemon {
	if err := d.Stop(); err != nil {
		t.Fatal(err)
	}
	return servertest.Start(t, d.Site)
}

// A browser keeps cookies and follows redirects.
type browser struct {
	t *testing.T
	*http.Client
}

func newBrowser(t *testing.T) browser {
	jar, _ := cookiejar.New(nil)
	return browser{t, &http.Client{Jar: jar, Transport: &http.Transport{DisableKeepAlives: true}}}
}

type page struct {
	browser
	address *url.URL
	status  int
	body    string
}

func (b browser) read(reply *http.Response, err error) page {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
	defer reply.Body.Close()
	body, err := io.ReadAll(reply.Body)
	if err != nil {
		b.t.Fatal(err)
	}
	return page{b, reply.Request.URL, reply.StatusCode, string(body)}
}

func (b browser) open(address string) page {
	b.t.Helper()
	return b.read(b.Get(address))
}

func (p page) want(status int, text string) page {
	p.t.Helper()
	if p.status != status || !strings.Contains(html.UnescapeString(p.body), text) {
		p.t.Fatalf("%s gives %d, want %d and %q:\n%s", p.address, p.status, status, text, p.body)
	}
	return p
}

// wantUser checks that the browser is signed in, and at an address.
func (p page) wantUser(user, address string) {
	p.t.Helper()
	p.want(http.StatusOK, "</span>"+user+"<")
	if got := p.address.RequestURI(); got != address {
		p.t.Fatalf("it is at %s, want %s", got, address)
	}
}

// submit posts the page's last form, with its hidden fields and with more in pairs.
func (p page) submit(more ...string) page {
	p.t.Helper()
	form := p.body[strings.LastIndex(p.body, "<form"):]
	values := url.Values{}
	for _, field := range regexp.MustCompile(`type="hidden" name="(.*?)" value="(.*?)"`).FindAllStringSubmatch(form, -1) {
		values.Set(field[1], html.UnescapeString(field[2]))
	}
	for i := 0; i < len(more); i += 2 {
		values.Set(more[i], more[i+1])
	}
	action, _ := p.address.Parse(regexp.MustCompile(`action="(.*?)"`).FindStringSubmatch(form)[1])
	return p.read(p.PostForm(action.String(), values))
}

func invite(t *testing.T, site layout.Site, user workspace.User) api.InviteResult {
	t.Helper()
	return servertest.Do(t, site, "admin", api.Invite{User: user})
}

func TestAnInvitationIsUsedUpByItsButtonAndLeadsToThePageThatWasWanted(t *testing.T) {
	t.Parallel()
	d := serve(t, "")
	invitation := invite(t, d.Site, "editor")
	if left := time.Until(*invitation.Expires); left.Round(time.Hour) != 7*24*time.Hour {
		t.Errorf("it lasts %s", left)
	}
	scanner := newBrowser(t)
	unused := scanner.open(invitation.URL).want(200, "You are invited")
	scanner.open(d.URL+"/").want(401, "Your token")

	b := newBrowser(t)
	b.open(d.URL+springPage).want(401, "Your token")
	b.open(invitation.URL).submit().wantUser("editor", springPage)
	b.open(invitation.URL).wantUser("editor", "/")
	unused.submit().want(401, "has been used")
	scanner.open(invitation.URL).want(401, "has been used")

	_, secret, _ := strings.Cut(invitation.URL, "=")
	cookie := b.Jar.Cookies(unused.address)[0].Value
	stored, err := os.ReadFile(d.Site.Private("sign-ins.json"))
	if kept := d.Log() + string(stored); err != nil || strings.Contains(kept, secret) || strings.Contains(kept, cookie) {
		t.Errorf("a secret was logged or stored, or: %v", err)
	}
}

func TestOnlyAnAdminInvitesAndOnlyAUser(t *testing.T) {
	t.Parallel()
	d := serve(t, "url: https://stet.example.org\n")
	for _, c := range []struct {
		as, user workspace.User
		want     problem.Kind
	}{{"editor", "editor", problem.Denied}, {"editor", "admin", problem.Denied}, {"admin", "edtor", problem.Usage}, {"admin", "", problem.Usage}} {
		_, err := servertest.Try(t.Context(), client.Options{Dir: string(d.Site), User: c.as}, api.Invite{User: c.user})
		if got := problem.From(err).Kind(); got != c.want {
			t.Errorf("%+v: got %v", c, err)
		}
	}
	if link := invite(t, d.Site, "editor").URL; !strings.HasPrefix(link, "https://stet.example.org/sign-in?") {
		t.Errorf("the link is %s", link)
	}
}

func TestSignInsAndInvitationsSurviveARestartUntilRevoked(t *testing.T) {
	t.Parallel()
	d := serve(t, "")
	b := newBrowser(t)
	b.open(invite(t, d.Site, "editor").URL).submit().wantUser("editor", "/")
	waiting := invite(t, d.Site, "keeper")
	path := strings.TrimPrefix(waiting.URL, d.URL)

	d = restart(t, d)
	b.open(d.URL+"/").wantUser("editor", "/")
	newBrowser(t).open(d.URL+path).want(200, "keeper")
	listed := servertest.Do(t, d.Site, "admin", api.ListTokens{})
	if len(listed.Tokens) != 0 || len(listed.SignIns) != 1 || len(listed.Invitations) != 1 {
		t.Fatalf("got %+v", listed)
	}
	for _, id := range []string{listed.SignIns[0].ID, waiting.ID} {
		if ended := servertest.Do(t, d.Site, "admin", api.RevokeToken{ID: id}); len(ended.SignIns)+len(ended.Invitations) != 1 {
			t.Errorf("got %+v", ended)
		}
	}

	d = restart(t, d)
	b.open(d.URL+"/").want(401, "Your token")
	b.open(d.URL+path).want(401, "has been used")
}

func TestASignInEndsForGoodWithAUserWhoLeftWhileNoDaemonRan(t *testing.T) {
	t.Parallel()
	d := serve(t, "")
	b := newBrowser(t)
	b.open(invite(t, d.Site, "keeper").URL).submit().wantUser("keeper", "/")
	if err := d.Stop(); err != nil {
		t.Fatal(err)
	}
	for _, policy := range []string{strings.Replace(users, "  keeper:", "  other:", 1), users} {
		servertest.Do(t, d.Site, "admin", workspace.Save{Record: "/stet.yaml", Content: new([]byte(policy)), ForceCurrent: true})
	}
	b.open(servertest.Start(t, d.Site).URL+"/").want(401, "Your token")
}

func TestWhatATokenInvitedEndsWithIt(t *testing.T) {
	t.Parallel()
	d := serve(t, "")
	token := servertest.Token(t, d.Site, "admin")
	var links []string
	for range 2 {
		made, err := servertest.Try(t.Context(), client.Options{Server: d.URL, Token: token}, api.Invite{User: "editor"})
		if err != nil {
			t.Fatal(err)
		}
		links = append(links, made.URL)
	}
	b := newBrowser(t)
	b.open(links[0]).submit().wantUser("editor", "/")
	if ended := servertest.Do(t, d.Site, "admin", api.RevokeToken{ID: token}); len(ended.SignIns) != 1 || len(ended.Invitations) != 1 {
		t.Errorf("got %+v", ended)
	}
	b.open(d.URL+"/").want(401, "Your token")
	b.open(links[1]).want(401, "has been used")
}
