package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupRead, lsCommand) }

func lsCommand(in *invocation) *cobra.Command {
	var request workspace.List
	cmd := &cobra.Command{
		Use:               "ls [FOLDER]",
		Short:             "List pages, records and assets",
		Example:           "  stet ls\n  stet ls news -w spring\n  stet ls -r",
		SuggestFor:        []string{"list"},
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Folder = workspace.Selector(optionalArg(args, 0))
			result, err := listAll(s, request)
			s.setResult(result, func() { terminal.List(s.term, result) })
			return err
		}),
	}
	cmd.Flags().BoolVarP(&request.Recursive, "recursive", "r", false, "list everything under the folder")
	return cmd
}

// listAll follows a listing to its end.
func listAll(s *session, request workspace.List) (workspace.ListResult, error) {
	all, err := client.Do(s.ctx, s.client, request)
	for err == nil && all.Next != "" {
		var more workspace.ListResult
		request.After = all.Next
		more, err = client.Do(s.ctx, s.client, request)
		all.Entries = append(all.Entries, more.Entries...)
		all.Next = more.Next
	}
	return all, err
}
