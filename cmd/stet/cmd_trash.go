package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupHistory, trashCommand) }

func trashCommand(in *invocation) *cobra.Command {
	var request workspace.Trash
	cmd := &cobra.Command{
		Use:               "trash",
		Short:             "List deleted records",
		Long:              "List the records and assets that were deleted from live, newest first.\nstet restore brings one back.",
		Example:           "  stet trash\n  stet trash -n 10",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, _ []string) error {
			if request.Limit != 0 {
				return send(s, request, terminal.Trash)
			}
			result, err := trashAll(s, request)
			s.setResult(result, func() { terminal.Trash(s.term, result) })
			return err
		}),
	}
	cmd.Flags().IntVarP(&request.Limit, "limit", "n", 0, "list only the newest `N`")
	cmd.Flags().StringVar((*string)(&request.After), "after", "", "go on from the `PLACE` where --limit stopped")
	return cmd
}

// trashAll follows the trash to its end.
func trashAll(s *session, request workspace.Trash) (workspace.TrashResult, error) {
	request.Limit = maxPageSize
	all, err := client.Do(s.ctx, s.client, request)
	for err == nil && all.Next != "" {
		var more workspace.TrashResult
		request.After = all.Next
		more, err = client.Do(s.ctx, s.client, request)
		all.Records = append(all.Records, more.Records...)
		all.Hidden = all.Hidden + more.Hidden
		all.Next = more.Next
	}
	return all, err
}
