package auth

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/workspace"
)

func policyWith(users string) []byte {
	return []byte("format: 1\nusers:\n  admin: {admin: true}\n" + users)
}

// newAuthenticator opens a site whose users are admin and editor.
func newAuthenticator(t *testing.T) *Authenticator {
	t.Helper()
	source, dir := t.TempDir(), filepath.Join(t.TempDir(), "site")
	if err := os.WriteFile(filepath.Join(source, "stet.yaml"), policyWith("  editor: {}\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := workspace.Init(t.Context(), dir, workspace.InitOptions{From: source}); err != nil {
		t.Fatal(err)
	}
	site, err := workspace.Open(t.Context(), dir, workspace.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { site.Close() })
	return New(site, token.Of(site.Dir()), NewBrowsers(site.Dir(), settings.Default()))
}

func issue(t *testing.T, a *Authenticator, info token.Info) string {
	t.Helper()
	secret, _, err := a.tokens.Issue(info)
	if err != nil {
		t.Fatal(err)
	}
	return secret
}

// get takes headers in pairs.
func get(address string, headers ...string) *http.Request {
	r := httptest.NewRequest(http.MethodGet, address, nil)
	for i := 0; i < len(headers); i += 2 {
		r.Header.Add(headers[i], headers[i+1])
	}
	return r
}

func cookieOf(reply *httptest.ResponseRecorder) string {
	cookie, _, _ := strings.Cut(reply.Header().Get("Set-Cookie"), ";")
	return cookie
}

func signIn(t *testing.T, a *Authenticator, secret string) (cookie string) {
	t.Helper()
	reply := httptest.NewRecorder()
	if _, err := a.SignInWithToken(reply, get("/"), secret); err != nil {
		t.Fatal(err)
	}
	return cookieOf(reply)
}

// outcome is "ACCESS USER PREVIEW", "rejected", or the kind of any other error.
func outcome(c Caller, err error) string {
	if _, rejected := errors.AsType[*RejectedError](err); rejected {
		return "rejected"
	}
	if err != nil {
		return string(problem.From(err).Kind())
	}
	return strings.TrimSpace(c.Access.String() + " " + string(c.User) + " " + string(c.Preview))
}

func TestEachCredentialLeadsToItsCaller(t *testing.T) {
	a := newAuthenticator(t)
	editor := issue(t, a, token.Info{User: "editor"})
	preview := issue(t, a, token.Info{User: "editor", Workspace: "spring"})
	expired := issue(t, a, token.Info{User: "editor", Expires: new(time.Now().Add(-time.Second))})
	unnamed := issue(t, a, token.Info{User: "counsel"})
	cookie := signIn(t, a, issue(t, a, token.Info{User: "admin"}))
	invitation := invite(t, a, token.Info{User: "editor"})
	cookieName, cookieValue, _ := strings.Cut(cookie, "=")
	basic := get("/")
	basic.SetBasicAuth("anything", editor)
	socket := func(r *http.Request) *http.Request { return r.WithContext(OverSocket(r.Context())) }

	const header = "Authorization"
	for _, c := range []struct {
		name         string
		request      *http.Request
		acceptCookie bool
		want         string
	}{
		{"nothing", get("/"), true, "published"},
		{"a name alone", get("/", api.UserHeader, "admin"), true, "published"},
		{"bearer", get("/", header, "bearer  "+editor), false, "users editor"},
		{"basic", basic, false, "users editor"},
		{"own name", get("/", header, "Bearer "+editor, api.UserHeader, "editor"), false, "users editor"},
		{"another's name", get("/", header, "Bearer "+editor, api.UserHeader, "admin"), false, "denied"},
		{"badly encoded name", get("/", api.UserHeader, "%zz"), false, "usage"},
		{"wrong token", get("/", header, "Bearer "+editor+"0"), false, "rejected"},
		{"expired token", get("/", header, "Bearer "+expired), false, "rejected"},
		{"user not in the policy", get("/", header, "Bearer "+unnamed), false, "rejected"},
		{"empty header", get("/", header, ""), false, "rejected"},
		{"two headers", get("/", header, "Bearer "+editor, header, "Bearer "+editor), false, "rejected"},
		{"preview link", get("/?preview=" + preview), false, "readers editor spring"},
		{"preview in the header", get("/", header, "Bearer "+preview), false, "readers editor spring"},
		{"preview link beats the rest", get("/?preview="+preview, header, "Bearer "+editor, "Cookie", cookie), true, "readers editor spring"},
		{"user's token in the URL", get("/?preview=" + editor), false, "rejected"},
		{"the word preview in a value", get("/?record=preview"), false, "published"},
		{"cookie", get("/", "Cookie", cookie), true, "users admin"},
		{"cookie on another route", get("/", "Cookie", cookie), false, "published"},
		{"unknown cookie", get("/", "Cookie", cookie+"0"), true, "published"},
		{"cookie as a token", get("/", header, "Bearer "+cookieValue), true, "rejected"},
		{"token as a cookie", get("/", "Cookie", cookieName+"="+editor), true, "published"},
		{"invitation as a token", get("/", header, "Bearer "+invitation), true, "rejected"},
		{"invitation as a cookie", get("/", "Cookie", cookieName+"="+invitation), true, "published"},
		{"token beats cookie", get("/", header, "Bearer "+editor, "Cookie", cookie), true, "users editor"},
		{"wrong token beside a cookie", get("/", header, "Bearer 0", "Cookie", cookie), true, "rejected"},
		{"socket", socket(get("/", header, "Bearer 0")), false, "operators"},
		{"socket with a name", socket(get("/", api.UserHeader, "editor")), false, "operators editor"},
	} {
		if got := outcome(a.Authenticate(c.request, c.acceptCookie)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestSignInsEndWithTheirUserAndTheirToken(t *testing.T) {
	for name, end := range map[string]func(a *Authenticator, secret string) error{
		"revoked": func(a *Authenticator, secret string) error {
			_, err := a.tokens.Revoke(token.ID(secret))
			return err
		},
		"removed": func(a *Authenticator, _ string) error {
			remove := workspace.Set{Record: "/stet.yaml", Unset: []workspace.Field{"users.editor"}, Live: true}
			_, err := remove.Run(t.Context(), a.site.Operator(""))
			return err
		},
	} {
		a := newAuthenticator(t)
		secret := issue(t, a, token.Info{User: "editor"})
		requests := map[string]*http.Request{
			"rejected":  get("/", "Authorization", "Bearer "+secret),
			"published": get("/", "Cookie", signIn(t, a, secret)),
		}
		before := map[string]Caller{}
		for after, r := range requests {
			caller, err := a.Authenticate(r, true)
			if outcome(caller, err) != "users editor" || !caller.StillSignedIn(r) {
				t.Fatal(caller, err)
			}
			before[after] = caller
		}
		if err := end(a, secret); err != nil {
			t.Fatal(err)
		}
		for want, r := range requests {
			if got := outcome(a.Authenticate(r, true)); got != want {
				t.Errorf("%s: got %q, want %q", name, got, want)
			}
			if name == "revoked" && before[want].StillSignedIn(r) {
				t.Error("a long request outlasted its token")
			}
		}
	}
}

// start signs a browser in, and returns a request with its cookie.
func start(t *testing.T, a *Authenticator, user workspace.User) *http.Request {
	t.Helper()
	reply := httptest.NewRecorder()
	if err := a.browsers.start(reply, get("/"), Identity{User: user}, signInLifetime); err != nil {
		t.Fatal(err)
	}
	return get("/", "Cookie", cookieOf(reply))
}

func invite(t *testing.T, a *Authenticator, info token.Info) string {
	t.Helper()
	secret, _, err := a.tokens.Invitations.Issue(info)
	if err != nil {
		t.Fatal(err)
	}
	return secret
}

func TestLinksAndSignInsExpire(t *testing.T) {
	a := newAuthenticator(t)
	ago := func(d time.Duration) { a.browsers.now = func() time.Time { return time.Now().Add(-d) } }
	ago(7*24*time.Hour + time.Minute)
	old := start(t, a, "editor")
	ago(7*24*time.Hour - time.Hour)
	recent := start(t, a, "editor")
	ago(16 * time.Minute)
	link := a.browsers.NewOperatorLink()
	ago(0)

	if err := a.SignInWithLink(httptest.NewRecorder(), get("/"), link); !errors.Is(err, ErrLinkUsed) {
		t.Errorf("an old link gave %v", err)
	}
	invitation := invite(t, a, token.Info{User: "editor", Expires: new(time.Now())})
	if got := outcome(a.SignInWithInvitation(httptest.NewRecorder(), get("/"), invitation)); got != "rejected" {
		t.Errorf("an old invitation gave %q", got)
	}
	if outcome(a.Authenticate(recent, true)) != "users editor" {
		t.Error("the sign-in ended early")
	}
	if outcome(a.Authenticate(old, true)) != "published" {
		t.Error("the sign-in outlasted a week")
	}
}

func TestOneUsersManySignInsEndOnlyTheirOwnOldest(t *testing.T) {
	a := newAuthenticator(t)
	var requests []*http.Request
	for _, user := range []workspace.User{"admin", "editor", "editor"} {
		requests = append(requests, start(t, a, user))
		time.Sleep(2 * time.Millisecond) // ages are kept in milliseconds
	}
	for range token.MaxPassesPerUser - 1 {
		start(t, a, "editor")
	}
	for i, want := range []string{"users admin", "published", "users editor"} {
		if got := outcome(a.Authenticate(requests[i], true)); got != want {
			t.Errorf("sign-in %d gives %q, want %q", i, got, want)
		}
	}
}

func TestAnInvitationSignsInOneOfManyWhoUseItAtOnce(t *testing.T) {
	a := newAuthenticator(t)
	secret := invite(t, a, token.Info{User: "editor"})
	var signedIn atomic.Int32
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			if _, err := a.SignInWithInvitation(httptest.NewRecorder(), get("/"), secret); err == nil {
				signedIn.Add(1)
			}
		})
	}
	group.Wait()
	if signedIn.Load() != 1 {
		t.Errorf("it signed in %d browsers", signedIn.Load())
	}
}

func TestFailuresAreCountedByAddressOrIPv6Network(t *testing.T) {
	f := NewThrottle()
	for range FreeFailures + 5 {
		f.Allow("192.0.2.1:1000")
		f.Allow("[2001:db8::1]:1000")
	}
	for from, want := range map[string]bool{
		"192.0.2.1:2000": false, "[::ffff:192.0.2.1]:1": false, "192.0.2.2:1": true, "[2001:db8::2]:1": false, "[2001:db8:1::1]:1": true,
	} {
		if f.Allow(from) != want {
			t.Errorf("%s: want %t", from, want)
		}
	}
}

func TestNothingOfARemovedUserWorksWhenTheNameReturns(t *testing.T) {
	a := newAuthenticator(t)
	setUsers := func(text string) {
		t.Helper()
		save := workspace.Save{Record: "/stet.yaml", Content: new([]byte("format: 1\nusers:\n" + text)), ForceCurrent: true}
		if _, err := save.Run(t.Context(), a.site.Operator("")); err != nil {
			t.Fatal(err)
		}
	}
	secret := issue(t, a, token.Info{User: "admin"})
	byLink := httptest.NewRecorder()
	if err := a.SignInWithLink(byLink, get("/"), a.browsers.NewOperatorLink()); err != nil {
		t.Fatal(err)
	}
	requests := map[string]*http.Request{
		"their token":          get("/", "Authorization", "Bearer "+secret),
		"a token made with it": get("/", "Authorization", "Bearer "+issue(t, a, token.Info{User: "editor", MadeWith: token.ID(secret)})),
		"the token's cookie":   get("/", "Cookie", signIn(t, a, secret)),
		"the link's cookie":    get("/", "Cookie", cookieOf(byLink)),
	}
	expect := func(signedIn bool) {
		t.Helper()
		for name, r := range requests {
			if got := outcome(a.Authenticate(r, true)); strings.HasPrefix(got, "users ") != signedIn {
				t.Errorf("%s gives %q", name, got)
			}
		}
	}
	invitation := invite(t, a, token.Info{User: "admin"})
	expect(true)
	setUsers("  editor: {admin: true}\n")
	setUsers("  editor: {admin: true}\n  admin: {admin: true}\n")
	expect(false)
	if _, err := a.Invitation(invitation); err == nil {
		t.Error("their invitation works")
	}
}
