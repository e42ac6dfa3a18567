package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupEdit, translateCommand) }

func translateCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "translate RECORD LANG",
		Short:             "Start a translation from its original",
		Example:           "  stet translate news/launch.yaml de",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request := workspace.Translate{
				Scope:  s.scope,
				Record: workspace.Selector(args[0]),
				To:     workspace.Lang(args[1]),
			}
			return send(s, request, terminal.Edited("saved"))
		}),
	}
}
