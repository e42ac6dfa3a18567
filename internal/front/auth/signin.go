package auth

import (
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
	a.browsers.start(w, r, caller.User, caller.TokenID)
	return caller, nil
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
	a.browsers.start(w, r, operator.User, a.tokens.SignIn(operator.User))
	return nil
}

// SignOut ends a browser's sign-in, for every copy of its cookie.
func (a *Authenticator) SignOut(w http.ResponseWriter, r *http.Request) error {
	if err := a.NeedDaemon(); err != nil {
		return err
	}
	a.browsers.end(r)
	a.browsers.setCookie(w, r, "", -1)
	return nil
}
