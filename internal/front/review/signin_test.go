package review_test

import (
	"bufio"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

func (v *visitor) cookie() string {
	address, _ := url.Parse(v.URL)
	return v.client.Jar.Cookies(address)[0].String()
}

func TestSigningInLeadsBackToThePageAndNowhereElse(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	v, token := s.stranger(), servertest.Token(t, s.Site, "editor")
	again := v.get(springPage+"?show=draft").want(401, "Your token").press("", "Sign in", "token", token+"0")
	again.want(401, "not valid").lacks(token)
	if p := again.press("", "Sign in", "token", " "+token+"\n").want(200); p.address != springPage+"?show=draft" {
		t.Error(p.address)
	}
	v.get("/no/such/page").want(404, "no page at this address")

	v.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	for _, next := range []string{"//example.invalid", "https://example.invalid/", `/\example.invalid`, "/\t/example.invalid", ""} {
		p := v.send("POST", "/sign-in", url.Values{"token": {token}, "next": {next}}, "X-Forwarded-Proto", "https").want(303)
		cookie, err := http.ParseSetCookie(p.header.Get("Set-Cookie"))
		if p.header.Get("Location") != "/" || err != nil || !cookie.HttpOnly || !cookie.Secure || cookie.SameSite != http.SameSiteLaxMode || strings.Contains(cookie.Value, token) {
			t.Errorf("next %q: %v", next, p.header)
		}
	}
}

func TestTheOperatorsLinkWorksOnce(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.stranger().get("/sign-in?once=WRONG").want(401)
	s.stranger().send("HEAD", s.SignInURL, nil).want(200)
	s.stranger().get(s.SignInURL).want(200, "Overview", "</span>admin<")
	second := s.stranger()
	second.get(s.SignInURL).want(401, "has been used")
	second.get("/").want(401)
	if _, secret, _ := strings.Cut(s.SignInURL, "="); strings.Contains(s.Log(), secret) {
		t.Error("the link was logged")
	}
}

func TestSigningOutEndsEveryCopyOfTheCookieAndItsStream(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	v := s.as("editor")
	copied, home := v.cookie(), v.get("/")
	v.client.Timeout = time.Minute
	stream, err := v.client.Get(s.URL + all(`data-events="(.*?)"`, home.body)[0])
	if err != nil || stream.StatusCode != 200 {
		t.Fatal(stream, err)
	}
	defer stream.Body.Close()
	s.set(launch, "title=Soon")
	lines := bufio.NewScanner(stream.Body)
	for lines.Text() != "event: saved" {
		if !lines.Scan() {
			t.Fatal("the stream ended early:", lines.Err())
		}
	}

	home.press("", "Sign out").want(200, "Your token")
	s.set(late, "title=Unheard")
	for lines.Scan() {
		if strings.Contains(lines.Text(), late) {
			t.Error(lines.Text())
		}
	}
	if lines.Err() != nil {
		t.Error("the stream went on:", lines.Err())
	}
	s.stranger().send("GET", "/", nil, "Cookie", copied).want(401)
}

func TestASignInEndsWithItsToken(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(launch, "title=Soon")
	v := s.as("editor")
	p := v.get(springPage)
	do(s, "admin", api.RevokeToken{ID: v.token})
	p.press(launch, "Submit for review").want(401, "no longer signed in")
	s.wantStatus(launch, "draft")
}

func TestACookieOpensNeitherTheAPINorGit(t *testing.T) {
	t.Parallel()
	v := newSite(t).as("admin")
	for _, line := range []string{
		"POST /api/v1/commands/token-create", "DELETE /api/v1/records/launch?workspace=spring", "GET /api/v1/records/launch", "GET /metrics",
		"GET /repo.git/info/refs?service=git-upload-pack", "POST /repo.git/git-receive-pack",
	} {
		method, path, _ := strings.Cut(line, " ")
		v.send(method, path, nil).want(401)
	}
	_, secret, _ := strings.Cut(v.cookie(), "=")
	v.send("GET", "/api/v1/records/launch", nil, "Authorization", "Bearer "+secret).want(401)
}

func TestAnotherSiteCannotPostForASignedInBrowser(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(launch, "title=Soon")
	v := s.as("editor")
	address, form := v.get(springPage).form(launch, "Submit for review")
	for _, header := range [][]string{{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"}, {"Origin", "http://example.invalid"}, {"Origin", "null"}} {
		for _, path := range []string{address, "/sign-out", "/sign-in", "/rollback"} {
			v.send("POST", path, form, header...).want(403, "another site")
		}
	}
	s.wantStatus(launch, "draft")
	v.send("POST", address, form, "Origin", s.URL).want(200)
	s.wantStatus(launch, "in-review")
}

func TestAPreviewLinkOpensOneWorkspaceReadOnly(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(launch, "title=Soon")
	s.save("images/logo.svg", "<svg/>")
	do(s, "editor", workspace.CreateWorkspace{Name: "summer", NoFolder: true})
	made := do(s, "admin", api.CreatePreview{Workspace: "spring"})
	query := "?preview=" + made.Token

	v, admin := s.stranger(), s.as("admin")
	admin.get(made.URL).want(200, "Read-only preview").lacks("<form")
	p := v.get(made.URL).want(200, "<ins>Soon</ins>").lacks("<form", "History")
	for _, link := range all(`(?:href|src|data-events)="(/[^"]*)"`, p.body) {
		v.send("HEAD", link, nil).want(200)
	}
	_, form := admin.get(springPage).form(launch, "Submit for review")
	v.send("POST", springPage+query, form).want(403)
	for _, path := range []string{"/" + query, "/workspaces/summer" + query, "/history" + query + "&record=launch", "/file" + query + "&record=launch&workspace=summer"} {
		v.get(path).want(403, "Back to the preview")
	}
	v.get("/sign-in").press("", "Sign in", "token", made.Token).want(401, "only in its link")
	s.wantStatus(launch, "draft")

	do(s, "admin", api.RevokeToken{ID: made.ID})
	brief := do(s, "admin", api.CreatePreview{Workspace: "spring", TTL: time.Nanosecond})
	for _, link := range []string{made.URL, brief.URL} {
		v.get(link).want(401, "no longer works").lacks("Soon")
	}
}
