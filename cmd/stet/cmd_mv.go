package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupEdit, mvCommand) }

func mvCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "mv RECORD DEST",
		Short:             "Move a record, or a page with all under it",
		Long:              "Move a record with its translations, or a page with all under it. IDs stay, so references hold.",
		Example:           "  stet mv news/launch.yaml news/2026/launch.yaml\n  stet mv guides help",
		SuggestFor:        []string{"move", "rename"},
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords, in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request := workspace.Move{
				Scope:  s.scope,
				Record: workspace.Selector(args[0]),
				Dest:   workspace.Selector(args[1]),
			}
			return send(s, request, terminal.Edited("saved"))
		}),
	}
}
