package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupHistory, revertCommand) }

func revertCommand(in *invocation) *cobra.Command {
	var request workspace.Revert
	cmd := &cobra.Command{
		Use:   "revert COMMIT",
		Short: "Undo a whole publish",
		Long: `Undo a publish as a new one, keeping the changes made since. It needs the rights
to make and to publish each change, and no new review. Unique fields of the
records that stay are left as they are.`,
		Example:           "  stet revert 3f2a9c1 -m 'The embargo has not ended'",
		SuggestFor:        []string{"undo"},
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, args []string) error {
			request.Commit = workspace.Revision(args[0])
			return send(s, request, terminal.Undone("reverted"))
		}),
	}
	cmd.Flags().StringVarP(&request.Message, "message", "m", "", "say why, in `TEXT`")
	return cmd
}
