package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupHistory, snapshotCommand) }

func snapshotCommand(in *invocation) *cobra.Command {
	var request workspace.Snapshot
	cmd := &cobra.Command{
		Use:   "snapshot [RECORD]",
		Short: "Name the current state of a record",
		Long: `Keep a record as it is now, in a workspace or on live, as an archived version
that show, diff and rollback know by its title. A folder, or --all, skips the
records that have not changed since their last snapshot.`,
		Example:           "  stet snapshot news/launch.yaml -m 'before the rewrite'\n  stet snapshot --all -m 'spring issue'",
		SuggestFor:        []string{"tag"},
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Record = workspace.Selector(optionalArg(args, 0))
			return send(s, request, terminal.Snapshots)
		}),
	}
	cmd.Flags().BoolVar(&request.All, "all", false, "every record; for admins")
	cmd.Flags().StringVarP(&request.Title, "message", "m", "", "the snapshot's `TITLE`")
	return cmd
}
