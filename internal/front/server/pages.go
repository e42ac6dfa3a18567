package server

import (
	"net/http"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/internal/front/review"
)

// pageRoutes are the review page's. Only they and the event stream take a cookie.
func pageRoutes(g *gate) []route {
	const (
		get         = http.MethodGet
		post        = http.MethodPost
		inWorkspace = review.WorkspacesPath + "{name:.+}"
	)
	return []route{
		page("home", get, "/", api.Users, pageHandler(review.Home)),
		page("workspace", get, inWorkspace, api.Readers, pageHandler(review.Workspace)),
		page("act", post, inWorkspace, api.Users, pageHandler(review.Act)),
		page("history", get, review.HistoryPath, api.Users, pageHandler(review.History)),
		page("compare", get, review.ComparePath, api.Users, pageHandler(review.Compare)),
		page("rollback", post, review.RollbackPath, api.Users, pageHandler(review.Rollback)),
		page("publishes", get, review.PublishesPath, api.Users, pageHandler(review.Publishes)),
		page("publish", get, review.PublishPath, api.Users, pageHandler(review.Publish)),
		page("undo", post, review.PublishPath, api.Users, pageHandler(review.Undo)),
		page("unpublish-form", get, review.UnpublishPath, api.Users, pageHandler(review.UnpublishForm)),
		page("unpublish", post, review.UnpublishPath, api.Users, pageHandler(review.Unpublish)),
		page("trash", get, review.TrashPath, api.Users, pageHandler(review.Trash)),
		page("restore", post, review.TrashPath, api.Users, pageHandler(review.Restore)),
		page("search", get, review.SearchPath, api.Users, pageHandler(review.Search)),
		page("file", get, review.FilePath, api.Readers, serveFile),
		page("sign-in-form", get, review.SignInPath, api.Open, pageHandler(review.SignInForm)),
		page("sign-in", post, review.SignInPath, api.Open, g.signInByForm),
		page("sign-in-oidc", get, auth.ProviderPath, api.Open, g.goToProvider),
		page("sign-in-callback", get, auth.ProviderCallbackPath, api.Open, g.signInByProvider),
		page("sign-out", post, review.SignOutPath, api.Open, pageHandler(review.SignOut)),
		{name: "page-static", method: get, path: review.StaticPath + "{file}", access: api.Open, client: browserClient, serve: pageHandler(review.Static)},
	}
}

var noSuchPage = page("unmatched", http.MethodGet, "", api.Readers, func(x *exchange) {
	x.reply(nil, problem.New(problem.NotFound, "there is no page at this address"))
})

func page(name, method, path string, access api.Access, serve handler) route {
	return route{
		name: "page-" + name, method: method, path: path, access: access, serve: serve,
		writes: method == http.MethodPost, acceptCookie: true, client: browserClient,
	}
}

// pageHandler answers with the page, or with the refusal that it returns.
func pageHandler(page func(review.Visit) error) handler {
	return func(x *exchange) {
		if err := page(x.visit()); err != nil {
			x.reply(nil, err)
		}
	}
}

func (x *exchange) visit() review.Visit {
	return review.Visit{Writer: x, Request: x.request, Caller: x.caller, Auth: x.auth}
}

func serveFile(x *exchange) {
	shown, err := review.File(x.visit())
	if err != nil {
		x.reply(nil, err)
		return
	}
	sendFile(x, shown)
}
