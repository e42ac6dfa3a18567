package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupWorkflow, resolveCommand) }

func resolveCommand(in *invocation) *cobra.Command {
	var request workspace.Resolve
	var value, file string
	cmd := &cobra.Command{
		Use:   "resolve RECORD [FIELD]",
		Short: "Settle a conflict",
		Long:  "Settle a record's conflicts with live, or one field's: take a side, or give what it should be.",
		Example: `  stet resolve news/launch.yaml title --take workspace
  stet resolve news/launch.yaml title --value 'Doors open'
  stet resolve news/launch.yaml --file ~/merged.yaml`,
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		PreRunE: func(cmd *cobra.Command, args []string) (err error) {
			if cmd.Flags().Changed("value") {
				request.Value = &value
			}
			request.Content, err = in.readContent(cmd.Context(), file, workspace.Path(args[0]))
			return err
		},
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Record = workspace.Selector(args[0])
			request.Field = workspace.Field(optionalArg(args, 1))
			return send(s, request, terminal.Resolved)
		}),
	}
	cmd.Flags().StringVar((*string)(&request.Take), "take", "", "keep the `SIDE` named: live or workspace")
	cmd.Flags().StringVar(&value, "value", "", "set the field to `TEXT`")
	cmd.Flags().StringVar(&file, "file", "", "replace the record with `FILE`, or with stdin for -")
	cmd.Flags().StringVar((*string)(&request.Expect), "expect", "", expectUsage)
	completeFlag(cmd, "take", oneOf("live", "workspace"))
	return cmd
}
