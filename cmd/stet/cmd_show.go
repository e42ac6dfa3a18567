package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupRead, showCommand) }

func showCommand(in *invocation) *cobra.Command {
	var request workspace.Show
	cmd := &cobra.Command{
		Use:   "show RECORD",
		Short: "Print a record's exact bytes, or one field",
		Example: `  stet show news/launch.yaml
  stet show about --lang de
  stet show news/launch.yaml --field 'tags[0]'`,
		SuggestFor:        []string{"cat", "get"},
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Record = workspace.Selector(args[0])
			return send(s, request, func(t *terminal.Terminal, r workspace.ShowResult) { t.Bytes(r.Content) })
		}),
	}
	cmd.Flags().StringVar((*string)(&request.Version), "version", "", "show version `V`")
	cmd.Flags().StringVar((*string)(&request.Field), "field", "", "print only the value of `FIELD`")
	return cmd
}
