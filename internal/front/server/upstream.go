package server

import (
	"net/http"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/outbound/upstream"
	"github.com/stet-content/stet/workspace"
)

// upstreamRoute takes the host's push webhook. Its body is never believed: it only prompts a fetch.
func upstreamRoute(h *host) route {
	serve := func(x *exchange) {
		tracked := h.settings.Upstream
		if tracked == nil || !upstream.IsSigned(tracked.Secret, x.request.Header, x.request.Body) {
			x.refuse(http.StatusUnauthorized, problem.New(problem.Denied, "the webhook is not signed with the upstream's secret").
				Try("give the host's webhook the secret that server.yaml has under upstream"))
			return
		}
		if _, err := (workspace.Sync{Background: true}).Run(x.request.Context(), h.site.Operator("")); err != nil {
			x.reply(nil, err)
			return
		}
		x.send(http.StatusAccepted, "text/plain; charset=utf-8", []byte("ok\n"))
	}
	return route{name: "upstream", method: http.MethodPost, path: "/upstream", access: api.Open, serve: serve}
}
