package server

import (
	"cmp"
	"fmt"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/auth"
)

// A gate is what every request passes before its handler. It finds out who is
// calling, applies the route's access rule, and counts and logs the outcome.
type gate struct {
	host     *host
	metrics  *metrics
	auth     *auth.Authenticator
	throttle *auth.Throttle
	origins  *http.CrossOriginProtection
	readers  readingOrigins
}

func newGate(h *host) *gate {
	origins := http.NewCrossOriginProtection()
	if h.settings.URL != "" {
		// A proxy may not pass on Host. The settings have checked that the URL is an origin.
		_ = origins.AddTrustedOrigin(h.settings.URL)
	}
	return &gate{
		host:     h,
		metrics:  newMetrics(h),
		auth:     auth.New(h.site, h.tokens, h.browsers),
		throttle: auth.NewThrottle(),
		origins:  origins,
		readers:  h.settings.CORS,
	}
}

// A guardedRoute is a route behind the gate. The router is given no other kind of handler.
type guardedRoute struct {
	route
	gate    *gate
	observe func(status int, took time.Duration)
}

func (g *gate) guard(r route) *guardedRoute {
	return &guardedRoute{route: r, gate: g, observe: g.metrics.observer(r.name)}
}

func (g *guardedRoute) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	x := &exchange{ResponseWriter: w, request: r, auth: g.gate.auth, client: g.client}
	defer g.finish(x, time.Now())
	w.Header()["X-Content-Type-Options"] = noSniff
	w.Header()["Cache-Control"] = noStore
	acceptCookie := g.acceptCookie
	// This comes before any refusal, which the other site's page may read too.
	if g.gate.readers.opens(g.route) && g.gate.readers.allow(x) && r.Header.Get("Origin") != "" {
		acceptCookie = false
	}
	limitStalls(x)

	if s := socketOf(r); s != nil {
		leave, ok := s.enter(g.writes)
		if !ok {
			x.refuse(http.StatusServiceUnavailable, problem.New(problem.Failed, "the server is stopping").Try("try again"))
			return
		}
		defer leave()
	}
	var err error
	x.caller, err = g.gate.auth.Authenticate(r, acceptCookie)
	if err != nil {
		g.gate.refuseSignIn(x, err)
		return
	}
	if g.admit(x) {
		g.serve(x)
	}
}

// admit applies the route's access rule, and answers those that it turns away.
func (g *guardedRoute) admit(x *exchange) bool {
	switch c := x.caller; {
	case g.access >= api.Open && g.access <= c.Access:
		// A browser may add a remembered password to another site's request.
		if g.gate.origins.Check(x.request) == nil {
			return true
		}
		x.reply(nil, problem.New(problem.Denied, "a page on another site cannot send this request"))
	case c.Anonymous():
		x.askForToken()
	case c.Preview != "":
		x.reply(nil, problem.New(problem.Denied, "a preview can only read the workspace %s", c.Preview).Try("use a token of your own"))
	default:
		x.reply(nil, problem.New(problem.Denied, "only the site's operator can do this").Try("run it on the server's machine"))
	}
	return false
}

// finish counts a request, and logs it if it wrote or failed. It never logs
// the URL, which may hold a preview's token or a hidden record's name.
func (g *guardedRoute) finish(x *exchange, began time.Time) {
	log := g.gate.host.log
	if fault := recover(); fault != nil {
		log.Error("panic", "route", g.name, "error", fmt.Sprint(fault), "stack", string(debug.Stack()))
		if x.status != 0 {
			panic(http.ErrAbortHandler) // the reply has begun, so only a cut connection can show that it failed
		}
		x.reply(nil, problem.New(problem.Failed, "stet hit an internal fault").Try("report it, with the server's log"))
	}
	status := cmp.Or(x.status, http.StatusOK)
	took := time.Since(began)
	g.observe(status, took)
	switch {
	case status == http.StatusInternalServerError && x.request.Context().Err() == nil:
		log.Error("request failed", "route", g.name, "user", x.caller.User, "error", x.err)
	case g.writes && x.caller.Access >= api.Users:
		log.Info("request", "route", g.name, "user", x.caller.User, "token", x.caller.TokenID, "status", status, "took", took)
	}
}
