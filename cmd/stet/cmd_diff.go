package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupRead, diffCommand) }

func diffCommand(in *invocation) *cobra.Command {
	var request workspace.Diff
	cmd := &cobra.Command{
		Use:   "diff [RECORD...]",
		Short: "Show changes field by field",
		Long: `Show a workspace's changes, or two versions of a record, field by field.
The digest at the end names exactly what was shown: give it to approve or
publish as --expect, and they refuse if anything has changed since.`,
		Example:           "  stet diff\n  stet diff -w spring news\n  stet diff news/launch.yaml --from 1 --to 2",
		Args:              checkArgs,
		ValidArgsFunction: in.completeRecords,
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Records = convertArgs[workspace.Selector](args)
			return send(s, request, terminal.Diff)
		}),
	}
	cmd.Flags().StringVar((*string)(&request.From), "from", "", "compare from version `V`")
	cmd.Flags().StringVar((*string)(&request.To), "to", "", "compare to version `V`")
	return cmd
}
