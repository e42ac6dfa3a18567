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
		Example:           "  stet ls\n  stet ls news -w spring\n  stet ls -r\n  stet ls news --type article --fields title,slug --lang de --fallback",
		SuggestFor:        []string{"list"},
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Folder = workspace.Selector(optionalArg(args, 0))
			result, err := listAll(s, request)
			s.setResult(result, func() { terminal.List(s.term, result, request.Fields) })
			return err
		}),
	}
	cmd.Flags().BoolVarP(&request.Recursive, "recursive", "r", false, "list everything under the folder")
	cmd.Flags().StringVar((*string)(&request.Type), "type", "", "list only the records of this `TYPE`")
	cmd.Flags().StringVar((*string)(&request.Fields), "fields", "", "show these `FIELDS` of each record, with commas between them")
	cmd.Flags().BoolVar(&request.Fallback, "fallback", false, "with --lang, list the original where a translation is missing")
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
