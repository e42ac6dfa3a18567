package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupRead, canCommand) }

func canCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "can USER RIGHT RECORD",
		Short: "Say whether a user has a right, and why",
		Long: `Say yes (exit 0) or no (exit 3), with the grant or rule that decides it.
The rights are read, create, edit, move, delete, publish and permissions.`,
		Example:           "  stet can editor publish news/launch.yaml\n  stet can writer create news",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(cobra.NoFileCompletions, oneOf(acl.Rights()...), in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			s.showIfRefused = true
			request := workspace.Can{
				Scope:  s.scope,
				User:   workspace.User(args[0]),
				Right:  acl.Right(args[1]),
				Record: workspace.Selector(args[2]),
			}
			return send(s, request, terminal.Decision)
		}),
	}
}
