package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupHistory, logCommand) }

// maxPageSize is the largest page of history, asked for when all of it is wanted.
const maxPageSize = 10_000

func logCommand(in *invocation) *cobra.Command {
	var request workspace.Log
	cmd := &cobra.Command{
		Use:   "log [RECORD]",
		Short: "List the site's publishes, or a record's versions",
		Long: `List the site's publishes, or a record's versions, newest first. A record is
followed through moves, deletes and restores, and its translations come after it.

Wherever a version is asked for, give its name or the start of it, its number,
the commit that published it, a snapshot's title, or "live".

With --saves, list what the workspace has saved of the record instead, each save
with the command that brings it back.`,
		Example:           "  stet log news/launch.yaml\n  stet log -n 10\n  stet log --commit 3f2a9c1",
		SuggestFor:        []string{"history", "versions"},
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Record = workspace.Selector(optionalArg(args, 0))
			if request.Limit != 0 {
				return send(s, request, terminal.Log)
			}
			result, err := logAll(s, request)
			s.setResult(result, func() { terminal.Log(s.term, result) })
			return err
		}),
	}
	cmd.Flags().IntVarP(&request.Limit, "limit", "n", 0, "list only the newest `N`")
	cmd.Flags().StringVar((*string)(&request.After), "after", "", "go on from the `PLACE` where --limit stopped")
	cmd.Flags().StringVar((*string)(&request.Commit), "commit", "", "list every change of the publish `COMMIT`")
	cmd.Flags().BoolVar(&request.Saves, "saves", false, "list the record's saves in the workspace")
	return cmd
}

// logAll follows a log to its end.
func logAll(s *session, request workspace.Log) (workspace.LogResult, error) {
	request.Limit = maxPageSize
	all, err := client.Do(s.ctx, s.client, request)
	for err == nil && all.Next != "" {
		var more workspace.LogResult
		request.After = all.Next
		more, err = client.Do(s.ctx, s.client, request)
		all.Publishes = append(all.Publishes, more.Publishes...)
		all.Versions = append(all.Versions, more.Versions...)
		all.Saves = append(all.Saves, more.Saves...)
		all.Next = more.Next
	}
	return all, err
}
