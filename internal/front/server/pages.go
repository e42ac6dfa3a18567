package server

import (
	"net/http"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/review"
	"github.com/stet-content/stet/workspace"
)

// pageRoutes are the review page's. Only they and the event stream take a cookie.
func pageRoutes(g *gate) []route {
	const get, post, inWorkspace = http.MethodGet, http.MethodPost, review.WorkspacesPath + "{name:.+}"
	return []route{
		page("home", get, "/", api.Users, shows(review.Home)),
		page("workspace", get, inWorkspace, api.Readers, shows(review.Workspace)),
		page("act", post, inWorkspace, api.Users, shows(review.Act)),
		page("history", get, review.HistoryPath, api.Users, shows(review.History)),
		page("compare", get, review.ComparePath, api.Users, shows(review.Compare)),
		page("rollback", post, review.RollbackPath, api.Users, shows(review.Rollback)),
		page("file", get, review.FilePath, api.Readers, serveFile),
		page("sign-in-form", get, review.SignInPath, api.Open, shows(func(v review.Visit) error { return g.host.browsers.Greet(v, g.host.site) })),
		page("sign-in", post, review.SignInPath, api.Open, g.signInByForm),
		page("sign-out", post, review.SignOutPath, api.Open, shows(g.host.browsers.SignOut)),
		{name: "page-static", method: get, path: review.StaticPath + "{file}", access: api.Open, page: true, serve: shows(review.Static)},
	}
}

var noSuchPage = page("unmatched", http.MethodGet, "", api.Readers, func(x *exchange) {
	x.reply(nil, problem.New(problem.NotFound, "there is no page at this address"))
})

func page(name, method, path string, access api.Access, serve handler) route {
	return route{
		name: "page-" + name, method: method, path: path, access: access, serve: serve,
		writes: method == http.MethodPost, cookie: true, page: true,
	}
}

func shows(page func(review.Visit) error) handler {
	return func(x *exchange) {
		if err := page(x.visit()); err != nil {
			x.reply(nil, err)
		}
	}
}

func (x *exchange) visit() review.Visit {
	return review.Visit{Writer: x, Request: x.request, Session: x.caller.session, User: x.caller.user, Preview: x.caller.preview}
}

func (x *exchange) refusePage(status int, err error) { review.Refuse(x.visit(), status, err) }

func serveFile(x *exchange) {
	shown, err := review.File(x.visit())
	if err != nil {
		x.reply(nil, err)
		return
	}
	sendFile(x, shown)
}

// takeCookie signs in a browser that sent no token, where the route allows it.
// A sign-in that has ended leaves it anonymous. It returns false once it has answered.
func (g *guarded) takeCookie(x *exchange) bool {
	h := g.gate.host
	if !g.cookie || !x.caller.anonymous() {
		return true
	}
	browser := h.browsers.Find(x.request)
	if browser == nil || browser.TokenID != "" && !h.tokens.Valid(browser.TokenID) {
		return true
	}
	session := h.site.Remote(browser.User)
	switch _, err := (workspace.WhoAmI{}).Run(x.request.Context(), session); {
	case err == nil:
		x.caller = caller{session: session, standing: api.Users, user: browser.User, tokenID: browser.TokenID}
		x.request = browser.Attach(x.request)
	case problem.From(err).Kind() != problem.Denied:
		x.reply(nil, err)
		return false
	}
	return true
}

// stillSignedIn reports whether a long request would be let in again.
func (h *host) stillSignedIn(x *exchange) bool {
	if review.BrowserOf(x.request) != nil && h.browsers.Find(x.request) == nil {
		return false
	}
	return x.caller.tokenID == "" || h.tokens.Valid(x.caller.tokenID)
}

// signInByForm judges a typed token as it would one in a header, failures and all.
func (g *gate) signInByForm(x *exchange) {
	if err := review.ReadForm(x.visit()); err != nil {
		x.reply(nil, err)
		return
	}
	typed := x.request.Clone(x.request.Context())
	typed.URL.RawQuery = ""
	typed.Header.Set("Authorization", "Bearer "+strings.TrimSpace(x.request.PostForm.Get("token")))
	c, err := g.identify(typed)
	if err == nil && c.preview != "" {
		err = problem.New(problem.Denied, "this is a preview's token, which works only in its link")
	}
	if err != nil {
		g.turnAway(x, err)
		return
	}
	x.caller = c
	g.host.browsers.SignIn(x.visit(), c.user, c.tokenID)
}
