package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupSite, syncCommand) }

func syncCommand(in *invocation) *cobra.Command {
	var request workspace.Sync
	cmd := &cobra.Command{
		Use:   "sync",
		Short: "Take in new commits from the upstream",
		Long: `Fetch the hosted branch that the site tracks, and move live to its tip. Warn of
what those commits did that Stet would have refused. A publish and the daemon
do the same by themselves.

If the branch was rewritten, syncing and publishing stop until an admin gives
--reset. That keeps every draft and the old tip, and turns the publishes that
the rewrite dropped back into drafts.`,
		Example:           "  stet sync\n  stet sync --reset",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, _ []string) error {
			return send(s, request, terminal.Synced)
		}),
	}
	cmd.Flags().BoolVar(&request.Reset, "reset", false, "follow a branch that was rewritten")
	return cmd
}
