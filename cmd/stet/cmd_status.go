package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupRead, statusCommand) }

func statusCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "status",
		Short: "Show a workspace's changes, and what is waiting for you",
		Long: `Show a workspace's changes, and warn of whatever would block a publish.
Outside a workspace, list the workspaces and what is waiting for your review.`,
		Example:           "  stet status\n  stet status -w spring\n  stet --as counsel status",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, _ []string) error {
			return send(s, workspace.GetStatus{Scope: s.scope}, terminal.Status)
		}),
	}
}
