package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupHistory, restoreCommand) }

func restoreCommand(in *invocation) *cobra.Command {
	var request workspace.Restore
	cmd := &cobra.Command{
		Use:               "restore",
		Short:             "Bring back discarded drafts",
		Example:           "  stet restore -w spring --from 3f2a9c1d08e4",
		Args:              arguments,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, _ []string) error {
			request.Scope = s.scope
			return send(s, request, terminal.Edited("restored"))
		}),
	}
	cmd.Flags().StringVar(&request.From, "from", "", "the `COMMIT` that discard printed")
	return cmd
}
