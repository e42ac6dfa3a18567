package review

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/workspace"
)

type signInPage struct {
	Next    string
	Refusal string
	// Provider names the OpenID Connect provider, if there is one.
	Provider, ProviderLink string
}

func (v Visit) renderSignIn(status int, next, refusal string) error {
	page := signInPage{Next: next, Refusal: refusal, Provider: v.Auth.ProviderName()}
	if page.Provider != "" {
		page.ProviderLink = v.Auth.ProviderLink(next)
	}
	return v.render(status, "signin", "Sign in", page)
}

// wanted returns the page that the browser was last turned away from, or the front page.
func (v Visit) wanted() string { return localAddress(v.Auth.Wanted(v.Request)) }

// linkParameter carries the secret of the operator's one-time link.
const linkParameter = "once"

// SignInLink returns the path of the operator's one-time link.
func SignInLink(secret string) string { return SignInPath + "?" + linkParameter + "=" + secret }

// SignInForm shows the sign-in form or an invitation, or follows the operator's one-time link.
func SignInForm(v Visit) error {
	if err := v.Auth.NeedDaemon(); err != nil {
		return err
	}
	if invitation := v.query(api.InvitationParameter); invitation != "" {
		return v.showInvitation(invitation)
	}
	secret := v.query(linkParameter)
	// A program that only probes the link with HEAD must not use it up.
	if secret == "" || v.Request.Method == http.MethodHead {
		return v.renderSignIn(http.StatusOK, v.wanted(), "")
	}
	err := v.Auth.SignInWithLink(v.Writer, v.Request, secret)
	if errors.Is(err, auth.ErrLinkUsed) {
		refusal := "This link has been used or has expired. Sign in with a token, or restart the server for a new link."
		return v.renderSignIn(http.StatusUnauthorized, "/", refusal)
	}
	if err != nil {
		return err
	}
	v.redirect("/")
	return nil
}

type invitationPage struct {
	User         workspace.User
	Secret, Next string
}

// showInvitation only offers a button, as mail scanners and chat previews follow links.
func (v Visit) showInvitation(secret string) error {
	invitation, err := v.Auth.Invitation(secret)
	ended, hasEnded := errors.AsType[*auth.RejectedError](err)
	switch {
	case hasEnded && v.Browser != nil:
		v.redirect("/") // people keep their invitation as the way to the site
		return nil
	case hasEnded:
		return v.askToSignIn(http.StatusUnauthorized, problem.From(ended.Reason))
	case err != nil:
		return err
	}
	return v.render(http.StatusOK, "invitation", "Sign in", invitationPage{User: invitation.User, Secret: secret, Next: v.wanted()})
}

// SignedIn sends a browser that has just signed in on to where it was going.
func SignedIn(v Visit, next string) { v.redirect(localAddress(next)) }

// SignOut ends the browser's sign-in, and sends it to the sign-in form.
func SignOut(v Visit) error {
	if err := v.Auth.SignOut(v.Writer, v.Request); err != nil {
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
	next, refusal := v.Request.URL.RequestURI(), ""
	switch path := v.Request.URL.Path; {
	case path == SignInPath || path == auth.ProviderCallbackPath:
		next = localAddress(cmp.Or(v.Request.PostForm.Get("next"), v.wanted()))
		refusal = sentence(refusals[0].Message)
	case v.Request.Method == http.MethodPost:
		refusal = "You are no longer signed in, so nothing was done. Sign in and try again."
		if path == RollbackPath {
			next = "/" // that address takes only a POST
		}
	case path == HistoryPath || strings.HasPrefix(path, WorkspacesPath):
		v.Auth.RememberWanted(v.Writer, v.Request, next) // mail links to these
	}
	return v.renderSignIn(status, next, refusal)
}
