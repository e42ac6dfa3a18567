package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupHistory, restoreCommand) }

func restoreCommand(in *invocation) *cobra.Command {
	var request workspace.Restore
	cmd := &cobra.Command{
		Use:   "restore [RECORD]",
		Short: "Bring back a deleted record, or discarded drafts",
		Long: `Bring a record back from the trash, with its ID, as a draft. The translations
that were deleted with it come too, and a deleted folder brings all that went
with it. With --from, bring back drafts that were discarded. With both a record
and --from, bring back one of the saves that stet log --saves lists.`,
		Example:           "  stet restore -w spring news/launch.yaml\n  stet restore -w spring --from 3f2a9c1d08e4",
		SuggestFor:        []string{"undelete"},
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Record = workspace.Selector(optionalArg(args, 0))
			return send(s, request, terminal.Undone("restored"))
		}),
	}
	cmd.Flags().StringVar((*string)(&request.From), "from", "", "the `COMMIT` that discard or log --saves printed")
	return cmd
}
