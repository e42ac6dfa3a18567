package auth_test

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/zitadel/oidc/v3/example/server/exampleop"
	"github.com/zitadel/oidc/v3/example/server/storage"

	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/internal/front/server/servertest"
)

const clientSecret = "hunter2"

// accounts are the provider's. Each has the address that is its name, verified unless that ends in "?".
type accounts struct{}

func (accounts) GetUserByID(name string) *storage.User {
	email, unverified := strings.CutSuffix(name, "?")
	return &storage.User{ID: name, Username: name, Password: "password", Email: email, EmailVerified: !unverified}
}

func (a accounts) GetUserByUsername(name string) *storage.User { return a.GetUserByID(name) }

func (accounts) ExampleClientID() string { return "service" }

// serveWithProvider starts a daemon and ZITADEL's OpenID Connect provider, both on loopback.
func serveWithProvider(t *testing.T) (*servertest.Daemon, *httptest.Server) {
	provider := httptest.NewUnstartedServer(nil)
	issuer := "http://" + provider.Listener.Addr().String() + "/"
	d := serve(t, fmt.Sprintf("oidc: {issuer: %q, client_id: stet, client_secret: %s}\n", issuer, clientSecret))
	clients := map[string]*storage.Client{"stet": storage.WebClient("stet", clientSecret, d.URL+auth.ProviderCallbackPath)}
	provider.Config.Handler = exampleop.SetupServer(issuer, storage.NewStorageWithClients(accounts{}, clients), slog.New(slog.DiscardHandler), false)
	provider.Start()
	t.Cleanup(provider.Close)
	return d, provider
}

// toProvider follows the sign-in page's link, from where a mail would lead.
func toProvider(b browser, d *servertest.Daemon) page {
	b.t.Helper()
	p := b.open(d.URL+springPage).want(401, "Continue with 127.0.0.1")
	return b.open(html.UnescapeString(regexp.MustCompile(`id="provider" href="(.*?)"`).FindStringSubmatch(p.body)[1]))
}

func logIn(p page, account string) page {
	p.t.Helper()
	return p.submit("username", account, "password", "password")
}

// answerFor logs in at the provider, and returns the address that it sends the browser back to.
func answerFor(b browser, d *servertest.Daemon, account string) (answer *url.URL) {
	b.t.Helper()
	b.CheckRedirect = func(r *http.Request, _ []*http.Request) error {
		if r.URL.Path == auth.ProviderCallbackPath {
			answer = r.URL
			return http.ErrUseLastResponse
		}
		return nil
	}
	logIn(toProvider(b, d), account)
	b.CheckRedirect = nil
	return answer
}

func TestOpenIDConnect(t *testing.T) {
	t.Parallel()
	d, provider := serveWithProvider(t)
	signedOut := func(b browser) { b.open(d.URL+"/").want(401, "Your token") }

	t.Run("the user with that verified address gets to the page", func(t *testing.T) {
		logIn(toProvider(newBrowser(t), d), "editor@EXAMPLE.org").wantUser("editor", springPage)
	})
	t.Run("nobody else gets in", func(t *testing.T) {
		for account, refusal := range map[string]string{
			"editor@example.org?":     "no verified email",
			"stranger@example.org":    "No user of this site",
			"desk@example.org":        "Several users",
			"\u212aeeper@example.org": "No user of this site", // the Kelvin sign
		} {
			b := newBrowser(t)
			logIn(toProvider(b, d), account).want(401, refusal)
			signedOut(b)
		}
	})
	t.Run("an answer works once, in the browser that asked", func(t *testing.T) {
		b, other := newBrowser(t), newBrowser(t)
		answer := answerFor(b, d, "editor@example.org").String()
		toProvider(other, d)
		other.open(answer).want(401, "another browser")
		signedOut(other)
		b.open(answer).wantUser("editor", springPage)
		b.open(answer).want(401, "another browser")
	})
	t.Run("an answer needs the attempt's verifier and nonce", func(t *testing.T) {
		for key, logged := range map[string]string{"verifier": "cannot redeem the code", "nonce": "for another sign-in"} {
			b := newBrowser(t)
			answer := answerFor(b, d, "editor@example.org")
			changeAttempt(b, answer, key, strings.Repeat("x", 43))
			b.open(answer.String()).want(502, "did not work")
			signedOut(b)
			if !strings.Contains(d.Log(), logged) {
				t.Errorf("the log lacks %q", logged)
			}
		}
	})
	t.Run("it leads to no other site", func(t *testing.T) {
		b := newBrowser(t)
		logIn(b.open(d.URL+auth.ProviderPath+"?next="+provider.URL), "editor@example.org").wantUser("editor", "/")
	})
	t.Run("the provider is away", func(t *testing.T) {
		b := newBrowser(t)
		answer := answerFor(b, d, "editor@example.org")
		provider.Close()
		b.open(answer.String()).want(502, "did not work")
	})
	if strings.Contains(d.Log(), clientSecret) {
		t.Error("the client's secret was logged")
	}
}

// changeAttempt sets a key in the cookie that waits for an answer.
func changeAttempt(b browser, answer *url.URL, key, value string) {
	b.t.Helper()
	for _, cookie := range b.Jar.Cookies(answer) {
		if !strings.HasSuffix(cookie.Name, answer.Query().Get("state")) {
			continue
		}
		var attempt map[string]string
		data, _ := base64.RawURLEncoding.DecodeString(cookie.Value)
		if err := json.Unmarshal(data, &attempt); err != nil {
			b.t.Fatal(err)
		}
		attempt[key] = value
		data, _ = json.Marshal(attempt)
		b.Jar.SetCookies(answer, []*http.Cookie{{Name: cookie.Name, Path: "/", Value: base64.RawURLEncoding.EncodeToString(data)}})
	}
}

func TestWithoutAProviderNoneIsOffered(t *testing.T) {
	t.Parallel()
	d := serve(t, "")
	b := newBrowser(t)
	if p := b.open(d.URL+"/").want(401, "Your token"); strings.Contains(p.body, "Continue with") {
		t.Error("a provider is offered")
	}
	b.open(d.URL+auth.ProviderPath).want(404, "does not sign in through OpenID Connect")
}
