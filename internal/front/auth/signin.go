package auth

import (
	"encoding/base64"
	"errors"
	"net/http"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// ErrLinkUsed means that a sign-in link is wrong, has been used or has expired.
var ErrLinkUsed = errors.New("the link has been used or has expired")

// NeedDaemon returns a problem if no browser can sign in to this process.
func (a *Authenticator) NeedDaemon() error {
	if a.browsers == nil {
		return problem.New(problem.Usage, "only the daemon serves the review page")
	}
	return nil
}

// SignInWithToken signs a browser in with a token that was typed into the form. The sign-in ends with the token.
func (a *Authenticator) SignInWithToken(w http.ResponseWriter, r *http.Request, typed string) (Caller, error) {
	identity, err := checkToken(a.tokens, strings.TrimSpace(typed))
	if err != nil {
		return Caller{}, err
	}
	caller, err := a.admit(r.Context(), *identity)
	if err != nil {
		return Caller{}, err
	}
	if caller.Preview != "" {
		return Caller{}, &RejectedError{problem.New(problem.Denied, "this is a preview's token, which works only in its link")}
	}
	if err := a.NeedDaemon(); err != nil {
		return Caller{}, err
	}
	return caller, a.browsers.start(w, r, caller.Identity, signInLifetime)
}

// SignInWithLink uses up the operator's link, and signs a browser in as the policy's first admin.
func (a *Authenticator) SignInWithLink(w http.ResponseWriter, r *http.Request, secret string) error {
	if err := a.NeedDaemon(); err != nil {
		return err
	}
	if !a.browsers.redeemLink(secret) {
		return ErrLinkUsed
	}
	operator, err := workspace.WhoAmI{}.Run(r.Context(), a.site.Operator(""))
	if err != nil {
		return err
	}
	return a.browsers.start(w, r, Identity{User: operator.User}, signInLifetime)
}

// SignOut ends a browser's sign-in, for every copy of its cookie.
func (a *Authenticator) SignOut(w http.ResponseWriter, r *http.Request) error {
	if err := a.NeedDaemon(); err != nil {
		return err
	}
	if err := a.browsers.end(r); err != nil {
		return err
	}
	a.browsers.clearCookie(w, r, a.browsers.cookie)
	return nil
}

// RememberWanted notes the page that a browser was turned away from, for a sign-in that starts elsewhere, as an invitation's does.
func (a *Authenticator) RememberWanted(w http.ResponseWriter, r *http.Request, address string) {
	if a.browsers != nil {
		a.browsers.setCookie(w, r, a.browsers.wantedCookie(), base64.RawURLEncoding.EncodeToString([]byte(address)), wantedLifetime)
	}
}

// Wanted returns what RememberWanted noted, or "". It comes from the browser, so it may be any address.
func (a *Authenticator) Wanted(r *http.Request) string {
	if a.browsers == nil {
		return ""
	}
	return a.browsers.wanted(r)
}
