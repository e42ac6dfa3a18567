package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupEdit, discardCommand) }

func discardCommand(in *invocation) *cobra.Command {
	var request workspace.Discard
	cmd := &cobra.Command{
		Use:               "discard [RECORD...]",
		Short:             "Drop drafts, and print how to bring them back",
		Example:           "  stet discard news/launch.yaml\n  stet discard --all",
		SuggestFor:        []string{"reset", "undo"},
		Args:              checkArgs,
		ValidArgsFunction: in.completeRecords,
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Records = convertArgs[workspace.Selector](args)
			return send(s, request, terminal.Edited("discarded"))
		}),
	}
	cmd.Flags().BoolVar(&request.All, "all", false, "drop every draft in the workspace")
	return cmd
}
