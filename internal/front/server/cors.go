package server

import (
	"net/http"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/rules/settings"
)

// readingOrigins are the sites whose pages may read the API, from cors in server.yaml.
// No reply allows credentials, so a browser shows such a page nothing that a cookie opened.
type readingOrigins []string

// allow marks a reply as one that the request's origin may read, if it may.
func (origins readingOrigins) allow(x *exchange) bool {
	header := x.Header()
	header.Add("Vary", "Origin")
	origin := x.request.Header.Get("Origin")
	if slices.Contains(origins, settings.AnyOrigin) {
		origin = settings.AnyOrigin
	}
	if !slices.Contains(origins, origin) {
		return false
	}
	header.Set("Access-Control-Allow-Origin", origin)
	header.Set("Access-Control-Expose-Headers", "ETag, Link, Content-Range, Retry-After")
	return true
}

// opens reports whether a route is one of the API's reads, and any other origin may ask it.
func (origins readingOrigins) opens(r route) bool {
	return len(origins) > 0 && r.method == http.MethodGet && strings.HasPrefix(r.path, api.Root+"/")
}

// preflightRoutes answer the question that a browser asks before it sends a token to another origin.
func (origins readingOrigins) preflightRoutes(all []route) []route {
	var preflights []route
	for _, r := range all {
		if origins.opens(r) {
			preflights = append(preflights, route{name: "preflight", method: http.MethodOptions, path: r.path, access: api.Open, serve: origins.servePreflight})
		}
	}
	return preflights
}

func (origins readingOrigins) servePreflight(x *exchange) {
	header := x.Header()
	header.Add("Vary", "Access-Control-Request-Method")
	method := x.request.Header.Get("Access-Control-Request-Method")
	reads := method == http.MethodGet || method == http.MethodHead
	if !reads || !origins.allow(x) {
		x.reply(nil, problem.New(problem.Denied, "a page on another site cannot send this request").
			Try("the origins under cors in server.yaml may read, with GET and HEAD"))
		return
	}
	header.Set("Access-Control-Allow-Methods", "GET, HEAD")
	header.Set("Access-Control-Allow-Headers", "Authorization, Cache-Control, Content-Type, If-None-Match, If-Range, Last-Event-ID, Range")
	header.Set("Access-Control-Max-Age", "600")
	x.WriteHeader(http.StatusNoContent)
}
