package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupHistory, rollbackCommand) }

func rollbackCommand(in *invocation) *cobra.Command {
	var request workspace.Rollback
	cmd := &cobra.Command{
		Use:   "rollback RECORD",
		Short: "Bring back an old version of a record",
		Long: `Make a new version from an old one, keeping today's ID, place, _access and
unique fields. A version that was live exactly so, under the stages that cover
the record now, is published at once, even from a workspace. Any other needs a
workspace, and becomes a draft there.`,
		Example:           "  stet rollback news/launch.yaml --to 1\n  stet rollback -w spring news/launch.yaml --to 'before the rewrite'",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Record = workspace.Selector(args[0])
			return send(s, request, terminal.Undone("rolled back"))
		}),
	}
	cmd.Flags().StringVar((*string)(&request.To), "to", "", "the version `V` to bring back, from stet log")
	cmd.Flags().StringVarP(&request.Message, "message", "m", "", "say why, in `TEXT`")
	return cmd
}
