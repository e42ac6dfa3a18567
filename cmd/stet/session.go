package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

// A session is an invocation's connection to a site.
type session struct {
	*invocation
	ctx    context.Context
	client *client.Client
	scope  workspace.Scope // where the user stands, with -w and --lang applied
}

// connected turns a function that needs a site into a command's run function.
func (in *invocation) connected(run func(s *session, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		s, err := in.connect(cmd.Context())
		if err != nil {
			return err
		}
		defer s.close()
		return run(s, args)
	}
}

func (in *invocation) connect(ctx context.Context) (*session, error) {
	if err := in.checkDir(); err != nil {
		return nil, err
	}
	c, err := client.Connect(ctx, client.Options{
		Dir:    in.startDir(),
		User:   content.User(in.user()),
		Server: in.serverURL(),
		Token:  os.Getenv("STET_TOKEN"),
	})
	if err != nil {
		return nil, err
	}
	in.term.SetOrigin(in.origin())
	scope := c.Scope()
	// The folder that the user stands in means nothing in another workspace.
	if name := workspace.Name(in.workspace); name != "" && name != scope.Workspace {
		scope = workspace.Scope{Workspace: name}
	}
	scope.Lang = workspace.Lang(in.lang)
	return &session{invocation: in, ctx: ctx, client: c, scope: scope}, nil
}

// close only warns of a failure, as the request has been answered by then.
func (s *session) close() { s.term.Warnings(problem.From(s.client.Close())) }

// send makes a request, and leaves its result to be printed by show.
func send[R any](s *session, request workspace.Request[R], show func(*terminal.Terminal, R)) error {
	result, err := client.Do(s.ctx, s.client, request)
	s.setResult(result, func() { show(s.term, result) })
	return err
}

// origin is what a hinted command needs in order to reach the same place.
func (g globals) origin() terminal.Origin {
	here, _ := layout.Find(g.startDir())
	return terminal.Origin{Dir: g.dir, Server: g.server, User: g.as, Workspace: g.workspace, Lang: g.lang, Site: string(here.Site)}
}

// checkDir keeps a mistyped -C from finding a site further up.
func (g globals) checkDir() error {
	if g.dir == "" {
		return nil
	}
	if info, err := os.Stat(g.dir); err == nil && info.IsDir() {
		return nil
	}
	return problem.New(problem.Usage, "there is no folder %s", g.dir).
		Try("give -C a site's folder, or make one with: %s", problem.Stet("init", g.dir, "--sample"))
}
