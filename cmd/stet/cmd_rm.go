package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupEdit, rmCommand) }

func rmCommand(in *invocation) *cobra.Command {
	var request workspace.Remove
	cmd := &cobra.Command{
		Use:   "rm RECORD",
		Short: "Mark a record or a page for deletion",
		Long: `Mark a record or a page for deletion. Live keeps it until the publish.
If the record has a draft, that is dropped first and a second rm marks it.`,
		Example:           "  stet rm news/late-opening.yaml\n  stet rm -r guides",
		SuggestFor:        []string{"delete", "remove"},
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Record = workspace.Selector(args[0])
			return send(s, request, terminal.Edited("saved"))
		}),
	}
	cmd.Flags().BoolVarP(&request.Recursive, "recursive", "r", false, "delete a page that has subpages")
	return cmd
}
