package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupHistory, forgetCommand) }

func forgetCommand(in *invocation) *cobra.Command {
	var request workspace.Forget
	cmd := &cobra.Command{
		Use:   "forget RECORD",
		Short: "Take an old version out of a record's log",
		Long: `Take an old version out of a record's log, and attach its children to its
parent. This is for admins, and does not erase the version's bytes from Git.`,
		Example:           "  stet forget news/launch.yaml --version 2",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Record = workspace.Selector(args[0])
			return send(s, request, func(t *terminal.Terminal, r workspace.ForgetResult) {
				t.Line("forgot version %s of %s", r.Version, r.Path)
			})
		}),
	}
	cmd.Flags().StringVar((*string)(&request.Version), "version", "", "the version `V` to forget, from stet log")
	return cmd
}
