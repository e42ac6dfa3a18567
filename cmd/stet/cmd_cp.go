package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupEdit, cpCommand) }

func cpCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "cp RECORD DEST [FIELD=VALUE...]",
		Short: "Copy a record or a page, with new IDs",
		Long: `Copy a record, or a page with all under it. The copies get new IDs and refer to
each other. Give a copy's unique fields their new values as FIELD=VALUE.`,
		Example:           "  stet cp news/launch.yaml news/relaunch.yaml slug=relaunch",
		SuggestFor:        []string{"copy"},
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords, in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request := workspace.Copy{
				Scope:  s.scope,
				Record: workspace.Selector(args[0]),
				Dest:   workspace.Selector(args[1]),
				Set:    convertArgs[workspace.Assignment](args[2:]),
			}
			return send(s, request, terminal.Edited("saved"))
		}),
	}
}
