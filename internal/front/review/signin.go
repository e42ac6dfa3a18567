package review

import (
	"errors"
	"net/http"
	"net/url"
	"strings"

	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/workspace"
)

type signInPage struct {
	Next    string
	Refusal string
}

// linkParameter carries the secret of the operator's one-time link.
const linkParameter = "once"

// SignInLink returns the path of the operator's one-time link.
func SignInLink(secret string) string { return SignInPath + "?" + linkParameter + "=" + secret }

// SignInForm shows the sign-in form, or follows the operator's one-time link.
func SignInForm(v Visit, authenticator *auth.Authenticator) error {
	if err := authenticator.NeedDaemon(); err != nil {
		return err
	}
	secret := v.query(linkParameter)
	// A program that only probes the link with HEAD must not use it up.
	if secret == "" || v.Request.Method == http.MethodHead {
		return v.render(http.StatusOK, "signin", "Sign in", signInPage{Next: "/"})
	}
	err := authenticator.SignInWithLink(v.Writer, v.Request, secret)
	if errors.Is(err, auth.ErrLinkUsed) {
		refusal := "This link has been used or has expired. Sign in with a token, or restart the server for a new link."
		return v.render(http.StatusUnauthorized, "signin", "Sign in", signInPage{Next: "/", Refusal: refusal})
	}
	if err != nil {
		return err
	}
	v.redirect("/")
	return nil
}

// SignedIn sends a browser that has just posted the sign-in form on to where it was going.
func SignedIn(v Visit) { v.redirect(localAddress(v.Request.PostForm.Get("next"))) }

// SignOut ends the browser's sign-in, and sends it to the sign-in form.
func SignOut(v Visit, authenticator *auth.Authenticator) error {
	if err := authenticator.SignOut(v.Writer, v.Request); err != nil {
		return err
	}
	v.redirect(SignInPath)
	return nil
}

// localAddress returns an address if it is on this server, and otherwise the front page.
func localAddress(address string) string {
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
		page = signInPage{Next: localAddress(v.Request.PostForm.Get("next")), Refusal: sentence(refusals[0].Message)}
	case v.Request.Method == http.MethodPost:
		page.Refusal = "You are no longer signed in, so nothing was done. Sign in and try again."
		if path == RollbackPath {
			page.Next = "/" // that address takes only a POST
		}
	}
	return v.render(status, "signin", "Sign in", page)
}
