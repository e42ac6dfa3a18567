package server

import (
	"net/http"
	"strings"
	"sync"

	"github.com/gorilla/mux"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/rules/editorschema"
)

// A handler answers a request that has passed its route's access rule.
type handler func(*exchange)

// A clientKind is whom a route is for. It decides how a refusal is written.
type clientKind int

const (
	apiClient     clientKind = iota // JSON
	browserClient                   // a page
	gitClient                       // plain text
)

// A route is a handler and the rule for who reaches it.
type route struct {
	name         string // in logs and metrics
	method, path string // GET brings HEAD with it; path is a mux template
	access       api.Access
	writes       bool
	client       clientKind
	// acceptCookie lets a browser's sign-in stand for a token.
	acceptCookie bool
	serve        handler
}

// routes is everything that the server answers. The first match wins.
func routes(g *gate) []route {
	h := g.host
	replies := &replyCache{site: h.site, readLive: g.auth.ReadLive}
	var all []route
	for _, r := range api.Routes() {
		serve := serveOperation(h, r)
		if r.Reply == api.Tagged {
			serve = replies.wrap(serve)
		}
		all = append(all, route{
			name: r.ID, method: r.Method, path: strings.Replace(r.Path, "{record}", "{record:.+}", 1),
			access: r.Operation.Access, writes: r.Operation.Writes, serve: serve,
		})
	}
	all = append(all, gitRoutes(h)...)
	all = append(all, pageRoutes(g)...)
	events := document(api.EventStream, serveEvents(h))
	events.acceptCookie = true // the review page listens to it
	all = append(all,
		document(api.Liveness, func(x *exchange) { x.send(http.StatusOK, "text/plain; charset=utf-8", []byte("ok\n")) }),
		document(api.Metrics, g.metrics.serve),
		fixedDocument(api.Description, description),
		fixedDocument(api.PolicySchema, policySchema),
		fixedDocument(api.ServerSchema, serverSchema),
		events,
		upstreamRoute(h),
		route{name: "holder", method: http.MethodGet, path: holderPath, access: api.Operators, serve: serveHolder(h)},
	)
	return append(all, g.readers.preflightRoutes(all)...)
}

func document(d api.Document, serve handler) route {
	return route{name: d.ID, method: http.MethodGet, path: d.Path, access: d.Access, serve: serve}
}

func newRouter(h *host) *mux.Router {
	g := newGate(h)
	// A path with ".." is refused by whatever reads it, not redirected.
	router := mux.NewRouter().SkipClean(true)
	for _, r := range routes(g) {
		methods := []string{r.method}
		if r.method == http.MethodGet {
			methods = append(methods, http.MethodHead)
		}
		router.Path(r.path).Methods(methods...).Handler(g.guard(r))
	}
	// What matches no route passes the gate too, so that it tells a stranger nothing.
	forPrograms := g.guard(route{name: "unmatched", access: api.Readers, serve: serveUnmatched(router)})
	forPeople := g.guard(noSuchPage)
	unmatched := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.Header.Get("Accept"), "text/html") && !strings.HasPrefix(r.URL.Path, api.Root) {
			forPeople.ServeHTTP(w, r)
			return
		}
		forPrograms.ServeHTTP(w, r)
	})
	router.NotFoundHandler, router.MethodNotAllowedHandler = unmatched, unmatched
	return router
}

// serveUnmatched answers 405 if the path has a route for another method, and otherwise 404.
func serveUnmatched(router *mux.Router) handler {
	return func(x *exchange) {
		var allowed []string
		for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete} {
			var match mux.RouteMatch
			if router.Match(&http.Request{Method: method, URL: x.request.URL}, &match) && match.MatchErr == nil {
				allowed = append(allowed, method)
			}
		}
		if allowed == nil {
			x.refuse(http.StatusNotFound, problem.New(problem.NotFound, "this server, stet %s, has no such route", api.Version()).
				Try("see %s; after an upgrade, restart stet serve", api.Description.Path))
			return
		}
		x.Header().Set("Allow", strings.Join(allowed, ", "))
		x.refuse(http.StatusMethodNotAllowed, problem.New(problem.Usage, "this route does not take %.20s", x.request.Method).
			Try("use %s", strings.Join(allowed, ", ")))
	}
}

var (
	description  = sync.OnceValues(api.Describe)
	policySchema = sync.OnceValues(editorschema.Policy)
	serverSchema = sync.OnceValues(editorschema.Server)
)

// fixedDocument is a route whose text is the same for every site and every caller.
func fixedDocument(d api.Document, text func() ([]byte, error)) route {
	return document(d, func(x *exchange) {
		data, err := text()
		if err != nil {
			x.reply(nil, err)
			return
		}
		x.send(http.StatusOK, d.MediaType, data)
	})
}
