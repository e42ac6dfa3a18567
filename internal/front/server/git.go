package server

import (
	"context"
	"io"
	"net/http"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/internal/front/receive"
	"github.com/stet-content/stet/internal/front/smarthttp"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

// gitRoutes are Git's smart HTTP.
func gitRoutes(h *host) []route {
	git := func() smarthttp.Server {
		return smarthttp.Server{Dir: h.dir.Repo(), PushLimit: h.settings.Limits.Push}
	}
	return []route{
		gitRoute("git-refs", http.MethodGet, "info/refs", func(x *exchange) error { return git().Advertise(x, x.request) }),
		gitRoute("git-fetch", http.MethodPost, string(smarthttp.Fetch), func(x *exchange) error { return git().Fetch(x, x.request) }),
		gitRoute("git-push", http.MethodPost, string(smarthttp.Push), func(x *exchange) error { return git().Push(x, x.request, pushHook(x)) }),
	}
}

// pushHook makes a push's requests as the token's user.
func pushHook(x *exchange) smarthttp.Hook {
	s := x.caller.Session
	site := receive.Site{
		Push:    runAs[workspace.PushResult](s),
		Review:  runAs[workspace.EditResult](s),
		Publish: runAs[workspace.PublishResult](s),
		Delete:  runAs[workspace.WorkspaceResult](s),
	}
	return func(from io.Reader, to, messages io.Writer) error {
		return receive.Serve(x.request.Context(), site, from, to, messages)
	}
}

func runAs[R any](s workspace.Session) func(context.Context, workspace.Request[R]) (R, error) {
	return func(ctx context.Context, request workspace.Request[R]) (R, error) { return request.Run(ctx, s) }
}

// gitRoute admits only those who may read everything. That holds for a push
// too, which is shown every ref and can name any object.
func gitRoute(name, method, path string, serve func(*exchange) error) route {
	return route{
		name: name, method: method, path: "/repo.git/" + path,
		access: api.Users, writes: path == string(smarthttp.Push), client: gitClient,
		serve: func(x *exchange) {
			_, err := workspace.MayClone{}.Run(x.request.Context(), x.caller.Session)
			if err == nil {
				err = serve(x)
			}
			if err != nil && x.status == 0 {
				x.reply(nil, err)
			}
		},
	}
}

// refuseGit answers in plain text, the only kind that git shows to its user.
func (x *exchange) refuseGit(status int, err error) {
	problems := problem.From(err)
	if status == http.StatusUnauthorized && x.request.Header.Get("Authorization") == "" {
		problems = problem.List{problem.New(problem.Denied, "this needs a token").
			Try("give it as the password, with any user name; an admin makes one with: %s", auth.CreateToken)}
	}
	var text strings.Builder
	terminal.New(&text, &text).Problems(problems)
	x.send(status, "text/plain; charset=utf-8", []byte(text.String()))
}
