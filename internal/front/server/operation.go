package server

import (
	"cmp"
	"context"
	"net/http"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/workspace"
)

// pageSize is the length of a listing when the caller gives no limit.
const pageSize = 500

// serveOperation answers one of the API's routes: read the request, check its
// preconditions, run it, and reply in the route's form.
func serveOperation(h *host, route api.Route) handler {
	return func(x *exchange) {
		request := route.Operation.NewRequest()
		if !bind(x, route, request, h.settings.Limits) {
			return
		}
		fields := api.FieldsOf(request)
		if fields.Scope != nil {
			fields.Scope.Workspace = cmp.Or(fields.Scope.Workspace, x.caller.Preview)
		}
		if route.Reply == api.Paged {
			list := request.(*workspace.List)
			list.Limit = cmp.Or(list.Limit, pageSize)
		}
		if route.Operation.Writes && !meetsPreconditions(x, fields) {
			return
		}
		result, err := run(h, x, route.Operation, request)
		switch {
		case x.caller.Anonymous() && route.Operation.Access != api.Open && foundNothingVisible(request, result, err):
			x.askForToken()
		case err != nil && lostRace(x, fields, err):
			x.replyAs(http.StatusPreconditionFailed, result, err)
		case err != nil:
			x.reply(result, err)
		case route.Reply == api.Tagged:
			sendRecord(x, result.(workspace.ShowResult))
		case route.Reply == api.Bytes:
			sendFile(x, result.(workspace.ShowResult))
		case route.Reply == api.Paged:
			sendPage(x, result.(workspace.ListResult))
		case route.Reply == api.Listed:
			sendListing(x, result)
		case route.Reply == api.Retagged:
			x.Header().Set("Etag", newTag(x, fields.Target, result.(workspace.EditResult).File))
			x.reply(result, nil)
		default:
			x.reply(result, nil)
		}
	}
}

func run(h *host, x *exchange, op *api.Operation, request any) (any, error) {
	ctx := x.request.Context()
	// Of the routes that are read with GET, only /status needs the host. The others are the hot path.
	if x.request.Method != http.MethodGet || op.Access == api.Open {
		about := api.Host{Limits: h.settings.Limits, URL: ownURL(h, x), TokenID: x.caller.TokenID, Expires: x.caller.Expires, Stopping: h.stopping}
		if h.follower != nil {
			about.Replica = h.follower.Health
		}
		ctx = api.WithHost(ctx, about)
	}
	if x.caller.Access == api.Operators && x.request.Header.Get(api.ProgressHeader) != "" {
		var stop context.CancelFunc
		ctx, stop = relayProgress(ctx, x)
		defer stop()
	}
	return op.Run(ctx, x.caller.Session, request)
}

// ownURL is the server's as the caller knows it. The headers can be trusted
// for this, as the answer goes back only to whoever sent them.
func ownURL(h *host, x *exchange) string {
	switch r := x.request; {
	case h.url != "" && h.settings.URL != "":
		return h.settings.URL
	case x.caller.Access == api.Operators || r.Host == "":
		return h.url
	case r.TLS != nil || strings.EqualFold(r.Header.Get("X-Forwarded-Proto"), "https"):
		return "https://" + r.Host
	default:
		return "http://" + r.Host
	}
}

// foundNothingVisible reports whether an anonymous read found nothing that it may see.
// What is hidden and what is missing get one answer, which names neither.
func foundNothingVisible(request, result any, err error) bool {
	if err != nil {
		return problem.From(err).Kind() != problem.Failed
	}
	// A listing may be empty for its filters alone, so it reports this as an error.
	_, isLookup := request.(*workspace.Lookup)
	return isLookup && len(result.(workspace.ListResult).Entries) == 0
}
