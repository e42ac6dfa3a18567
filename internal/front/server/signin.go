package server

import (
	"errors"
	"net/http"
	"strconv"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/internal/front/review"
	"github.com/stet-content/stet/internal/store/layout"
)

// signInByForm signs a browser in with a token or an invitation. A wrong one counts as it would in a header.
func (g *gate) signInByForm(x *exchange) {
	if err := review.ReadForm(x.visit()); err != nil {
		x.reply(nil, err)
		return
	}
	signIn, secret := g.auth.SignInWithToken, x.request.PostForm.Get("token")
	if invitation := x.request.Form.Get(api.InvitationParameter); invitation != "" {
		signIn, secret = g.auth.SignInWithInvitation, invitation
	}
	caller, err := signIn(x, x.request, secret)
	if err != nil {
		g.refuseSignIn(x, err)
		return
	}
	x.caller = caller
	review.SignedIn(x.visit(), x.request.PostForm.Get("next"))
}

// goToProvider starts a sign-in through OpenID Connect.
func (g *gate) goToProvider(x *exchange) {
	address, err := g.auth.GoToProvider(x, x.request, x.request.URL.Query().Get("next"))
	if err != nil {
		g.refuseSignIn(x, err)
		return
	}
	http.Redirect(x, x.request, address, http.StatusSeeOther)
}

// signInByProvider ends a sign-in through OpenID Connect.
func (g *gate) signInByProvider(x *exchange) {
	caller, next, err := g.auth.SignInWithProvider(x, x.request)
	if err != nil {
		g.refuseSignIn(x, err)
		return
	}
	g.host.log.Info("signed in through OpenID Connect", "user", caller.User)
	x.caller = caller
	review.SignedIn(x.visit(), next)
}

// refuseSignIn answers an error from package auth. A rejected credential is counted, logged and throttled.
func (g *gate) refuseSignIn(x *exchange, err error) {
	if failure, ok := errors.AsType[*auth.ProviderError](err); ok {
		g.host.log.Error("cannot sign in through OpenID Connect", "error", failure.Cause, "hint", "check the provider, and oidc in server.yaml")
		x.refuse(http.StatusBadGateway, problem.New(problem.Failed, "signing in with %s did not work", g.auth.ProviderName()).
			Try("try again, and tell the site's operator if it keeps happening: the server's log says why"))
		return
	}
	rejected, ok := errors.AsType[*auth.RejectedError](err)
	if !ok {
		x.reply(nil, err)
		return
	}
	if !g.host.dir.Exists() {
		x.reply(nil, layout.Moved()) // the tokens went with it, and this one may be good
		return
	}
	g.metrics.failedSignIns.Inc()
	if !g.throttle.Allow(x.request.RemoteAddr) {
		x.Header().Set("Retry-After", strconv.Itoa(int(auth.FailureInterval.Seconds())))
		x.Header().Set("Connection", "close")
		reason := problem.From(rejected.Reason)[0].Message
		x.refuse(http.StatusTooManyRequests,
			problem.New(problem.Denied, "%s, and too many sign-ins from this address have failed", reason).Try("%s", auth.NewTokenHint))
		return
	}
	g.host.log.Warn("sign-in failed", "from", x.request.RemoteAddr, "reason", rejected.Error())
	x.refuse(http.StatusUnauthorized, rejected.Reason)
}
