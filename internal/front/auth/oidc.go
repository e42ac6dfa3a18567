package auth

import (
	"context"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"net/http"
	"net/url"
	"time"

	"golang.org/x/oauth2"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/workspace"
)

// Where a sign-in through OpenID Connect starts, and where the provider sends the browser back to.
const (
	ProviderPath         = "/sign-in/oidc"
	ProviderCallbackPath = ProviderPath + "/callback"
)

const attemptLifetime = 15 * time.Minute

// An attempt is a sign-in that has gone to the provider. It is kept in a cookie, which
// ties the answer to the browser that asked, and costs the server nothing.
type attempt struct {
	State    string `json:"state"`
	Nonce    string `json:"nonce"`
	Verifier string `json:"verifier"` // for PKCE
	Next     string `json:"next"`
}

// attemptCookie is named for the state, so that several tabs can sign in at once.
func (b *Browsers) attemptCookie(state string) string { return b.cookie + "_" + state }

// A ProviderError is a sign-in that failed between Stet and the provider. Its cause is for the operator.
type ProviderError struct{ Cause error }

func (e *ProviderError) Error() string { return e.Cause.Error() }

// ProviderName returns the host of the OpenID Connect provider, or "" if there is none.
func (a *Authenticator) ProviderName() string {
	if a.needProvider() != nil {
		return ""
	}
	issuer, _ := url.Parse(a.browsers.provider.config.Issuer) // the settings have checked it
	return issuer.Hostname()
}

// ProviderLink returns the link that starts a sign-in, and ends at the page next. It is on the
// public address, as the attempt's cookie must be where the provider sends the browser back to.
func (a *Authenticator) ProviderLink(next string) string {
	return a.browsers.publicURL + ProviderPath + "?next=" + url.QueryEscape(next)
}

func (a *Authenticator) needProvider() error {
	if a.browsers == nil || a.browsers.provider == nil {
		return problem.New(problem.NotFound, "this server does not sign in through OpenID Connect")
	}
	return nil
}

// GoToProvider starts a sign-in that is to end at the page next, and returns where to send the browser.
func (a *Authenticator) GoToProvider(w http.ResponseWriter, r *http.Request, next string) (string, error) {
	if err := a.needProvider(); err != nil {
		return "", err
	}
	begun := attempt{State: rand.Text(), Nonce: rand.Text(), Verifier: oauth2.GenerateVerifier(), Next: next}
	address, err := a.browsers.provider.loginURL(r.Context(), begun)
	if err != nil {
		return "", &ProviderError{err}
	}
	data, _ := json.Marshal(begun) // plain data cannot fail
	a.browsers.setCookie(w, r, a.browsers.attemptCookie(begun.State), base64.RawURLEncoding.EncodeToString(data), attemptLifetime)
	return address, nil
}

// SignInWithProvider takes the provider's answer, and signs the browser in as the user who has
// the address that it vouches for. It returns the page that GoToProvider was given.
func (a *Authenticator) SignInWithProvider(w http.ResponseWriter, r *http.Request) (caller Caller, next string, err error) {
	if err := a.needProvider(); err != nil {
		return Caller{}, "", err
	}
	answer := r.URL.Query()
	begun, found := a.browsers.takeAttempt(w, r, answer.Get("state"))
	if !found {
		return Caller{}, "", rejected("this sign-in was started in another browser, or too long ago; try again")
	}
	if answer.Has("error") {
		return Caller{}, "", rejected("%s did not sign you in: %.60q", a.ProviderName(), answer.Get("error"))
	}
	claims, err := a.browsers.provider.redeem(r.Context(), begun, answer.Get("code"))
	if err != nil {
		return Caller{}, "", &ProviderError{err}
	}
	if claims.Email == "" || !claims.isVerified() {
		return Caller{}, "", rejected("%s has no verified email address for you; verify it there, or ask an admin for an invitation", a.ProviderName())
	}
	user, err := a.userWithEmail(r.Context(), claims.Email)
	if err != nil {
		return Caller{}, "", err
	}
	caller, err = a.admit(r.Context(), Identity{Access: api.Users, User: user})
	if err != nil {
		return Caller{}, "", err
	}
	return caller, begun.Next, a.browsers.start(w, r, caller.Identity, signInLifetime)
}

// takeAttempt returns the attempt with this state, if this browser made one, and removes its cookie.
func (b *Browsers) takeAttempt(w http.ResponseWriter, r *http.Request, state string) (attempt, bool) {
	cookie, err := r.Cookie(b.attemptCookie(state))
	if err != nil {
		return attempt{}, false
	}
	var begun attempt
	data, err := base64.RawURLEncoding.DecodeString(cookie.Value)
	if err != nil || json.Unmarshal(data, &begun) != nil || begun.State != state {
		return attempt{}, false
	}
	b.clearCookie(w, r, cookie.Name)
	return begun, true
}

// userWithEmail returns the one user of live's policy who has an address.
func (a *Authenticator) userWithEmail(ctx context.Context, email string) (workspace.User, error) {
	shown, err := workspace.Show{Record: workspace.Selector("/" + content.PolicyPath)}.Run(ctx, a.site.Operator(""))
	if err != nil {
		return "", err
	}
	rules, err := policy.Parse(shown.Content)
	if err != nil {
		return "", err
	}
	switch users := rules.UsersWithEmail(email); len(users) {
	case 0:
		return "", rejected("no user of this site has the address %.254q; ask an admin to add it", email)
	case 1:
		return users[0], nil
	}
	return "", rejected("several users of this site have the address %.254q, so it signs in none; ask an admin for an invitation", email)
}

func rejected(format string, args ...any) error {
	return &RejectedError{problem.New(problem.Denied, format, args...)}
}
