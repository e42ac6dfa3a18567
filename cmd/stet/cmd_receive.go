package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/receive"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupTools, receiveCommand) }

func receiveCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:     "proc-receive",
		Short:   "Answer Git's hook for a push over a file path",
		Long:    "Answer Git's hook for a push over a file path. Git runs this; you have no need to.",
		Example: "  git push site/repo.git spring",
		Hidden:  true,
		Args:    checkArgs,
		RunE: in.connected(func(s *session, _ []string) error {
			site := receive.Site{
				Push:    requester[workspace.PushResult](s.client),
				Review:  requester[workspace.EditResult](s.client),
				Publish: requester[workspace.PublishResult](s.client),
				Delete:  requester[workspace.WorkspaceResult](s.client),
			}
			return receive.Serve(s.ctx, site, os.Stdin, os.Stdout, os.Stderr)
		}),
	}
}

// requester returns a function that sends requests whose result is an R.
func requester[R any](c *client.Client) func(context.Context, workspace.Request[R]) (R, error) {
	return func(ctx context.Context, request workspace.Request[R]) (R, error) { return client.Do(ctx, c, request) }
}
