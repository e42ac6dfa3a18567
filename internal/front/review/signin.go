package review

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

type signInPage struct {
	Next    string
	Refusal string
}

var errNoDaemon = problem.New(problem.Usage, "only the daemon serves the review page")

// Greet shows the sign-in form, or follows the operator's one-time link.
func (b *Browsers) Greet(v Visit, site *workspace.Site) error {
	secret := v.query("once")
	switch {
	case b == nil:
		return errNoDaemon
	case secret == "" || v.Request.Method == http.MethodHead:
		return v.render(http.StatusOK, "signin", "Sign in", signInPage{Next: "/"})
	case !b.spendLink(secret):
		refusal := "This link has been used or has expired. Sign in with a token, or restart the server for a new link."
		return v.render(http.StatusUnauthorized, "signin", "Sign in", signInPage{"/", refusal})
	}
	operator, err := workspace.WhoAmI{}.Run(v.Request.Context(), site.Operator(""))
	if err != nil {
		return err
	}
	b.begin(v, operator.User, "")
	v.redirect("/")
	return nil
}

// SignIn remembers a browser whose token the server has accepted, and sends it where it was going.
func (b *Browsers) SignIn(v Visit, user workspace.User, tokenID string) {
	if b == nil {
		Refuse(v, http.StatusBadRequest, errNoDaemon)
		return
	}
	b.begin(v, user, tokenID)
	v.redirect(local(v.Request.PostForm.Get("next")))
}

// SignOut ends a browser's sign-in, for every copy of its cookie.
func (b *Browsers) SignOut(v Visit) error {
	if b == nil {
		return errNoDaemon
	}
	b.forget(v.Request)
	b.setCookie(v, "", -1)
	v.redirect(SignInPath)
	return nil
}

// local returns an address if it is on this server, and otherwise the front page.
func local(address string) string {
	u, err := url.Parse(address)
	if err != nil || !strings.HasPrefix(address, "/") || strings.HasPrefix(address, "//") || strings.Contains(u.Path, `\`) {
		return "/"
	}
	return address
}

// askToSignIn answers a visitor who has no sign-in, or whose token was refused.
func (v Visit) askToSignIn(status int, refusals workspace.Problems) error {
	page := signInPage{Next: v.Request.URL.RequestURI()}
	switch path := v.Request.URL.Path; {
	case path == SignInPath:
		page = signInPage{local(v.Request.PostForm.Get("next")), sentence(refusals[0].Message)}
	case v.Request.Method == http.MethodPost:
		if page.Refusal = "You are no longer signed in, so nothing was done. Sign in and try again."; path == RollbackPath {
			page.Next = "/"
		}
	}
	return v.render(status, "signin", "Sign in", page)
}
