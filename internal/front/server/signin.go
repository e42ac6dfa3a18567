package server

import (
	"errors"
	"net/http"
	"strconv"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/internal/front/review"
	"github.com/stet-content/stet/internal/store/layout"
)

// signInByForm signs a browser in. A wrong token counts as it would in a header.
func (g *gate) signInByForm(x *exchange) {
	if err := review.ReadForm(x.visit()); err != nil {
		x.reply(nil, err)
		return
	}
	caller, err := g.auth.SignInWithToken(x, x.request, x.request.PostForm.Get("token"))
	if err != nil {
		g.refuseSignIn(x, err)
		return
	}
	x.caller = caller
	review.SignedIn(x.visit())
}

// refuseSignIn answers an error from package auth. A rejected credential is counted, logged and throttled.
func (g *gate) refuseSignIn(x *exchange, err error) {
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
