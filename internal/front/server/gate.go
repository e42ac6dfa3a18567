package server

import (
	"cmp"
	"fmt"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
)

// A gate is what every request passes: who is asking, and may they be here?
type gate struct {
	host     *host
	metrics  *metrics
	failures *failures
	origins  *http.CrossOriginProtection
	recent   *recent
}

func newGate(h *host, m *metrics) *gate {
	return &gate{h, m, newFailures(), http.NewCrossOriginProtection(), newRecent(h)}
}

// guarded is the only kind of handler that the router is given.
type guarded struct {
	route
	gate    *gate
	observe func(status int, took time.Duration)
}

func (g *gate) guard(r route) *guarded { return &guarded{r, g, g.metrics.observer(r.name)} }

func (g *guarded) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	x := &exchange{ResponseWriter: w, request: r, page: g.page, challenge: cmp.Or(g.challenge, `Bearer realm="stet"`)}
	defer g.finish(x, time.Now())
	w.Header()["X-Content-Type-Options"] = noSniff
	w.Header()["Cache-Control"] = noStore
	limitStalls(x)

	if s := socketOf(r); s != nil {
		leave, ok := s.enter(g.writes)
		if !ok {
			x.refuse(http.StatusServiceUnavailable, problem.New(problem.Failed, "the server is stopping").Try("try again"))
			return
		}
		defer leave()
	}
	if g.gate.signIn(x) && g.takeCookie(x) && g.admit(x) {
		g.serve(x)
	}
}

// admit applies the route's access rule, and answers those that it turns away.
func (g *guarded) admit(x *exchange) bool {
	switch c := x.caller; {
	case g.access >= api.Open && g.access <= c.standing:
		// A browser may add a remembered password to another site's request.
		if g.gate.origins.Check(x.request) == nil {
			return true
		}
		x.reply(nil, problem.New(problem.Denied, "a page on another site cannot send this request"))
	case c.anonymous():
		x.askForToken()
	case c.preview != "":
		x.reply(nil, problem.New(problem.Denied, "a preview can only read the workspace %s", c.preview).Try("use a token of your own"))
	default:
		x.reply(nil, problem.New(problem.Denied, "only the site's operator can do this").Try("run it on the server's machine"))
	}
	return false
}

// finish counts a request, and logs it if it wrote or failed. It never logs
// the URL, which may hold a preview's token or a hidden record's name.
func (g *guarded) finish(x *exchange, began time.Time) {
	log := g.gate.host.log
	if fault := recover(); fault != nil {
		log.Error("panic", "route", g.name, "error", fmt.Sprint(fault), "stack", string(debug.Stack()))
		if x.status != 0 {
			panic(http.ErrAbortHandler)
		}
		x.reply(nil, problem.New(problem.Failed, "stet hit an internal fault").Try("report it, with the server's log"))
	}
	status, took := cmp.Or(x.status, http.StatusOK), time.Since(began)
	g.observe(status, took)
	switch {
	case status == http.StatusInternalServerError && x.request.Context().Err() == nil:
		log.Error("request failed", "route", g.name, "user", x.caller.user, "error", x.err)
	case g.writes && x.caller.standing >= api.Users:
		log.Info("request", "route", g.name, "user", x.caller.user, "token", x.caller.tokenID, "status", status, "took", took)
	}
}
