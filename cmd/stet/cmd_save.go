package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupEdit, saveCommand) }

func saveCommand(in *invocation) *cobra.Command {
	var request workspace.Save
	var file string
	cmd := &cobra.Command{
		Use:   "save RECORD",
		Short: "Save a record's content, its status, or both",
		Long: `Save a record, with new content from --file and any action: default, check-out,
request-approval, reject, check-in, schedule or publish. Files edited in a
workspace folder need no save.`,
		Example: `  stet save news/launch.yaml --file ~/launch.yaml -w spring
  stet save news/launch.yaml --action schedule --at +2h
  echo '{title: Feed, slug: feed}' | stet save news/feed.yaml --file - --action publish`,
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		PreRunE: func(cmd *cobra.Command, args []string) (err error) {
			if err := makeAbsolute("--at", &request.At); err != nil {
				return err
			}
			request.Content, err = in.readContent(cmd.Context(), file, workspace.Path(args[0]))
			return err
		},
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Record = workspace.Selector(args[0])
			return send(s, request, terminal.Edited("saved"))
		}),
	}
	flags := cmd.Flags()
	flags.StringVar(&file, "file", "", "take the content from `FILE`, or from stdin for -")
	flags.StringVar((*string)(&request.Action), "action", "", "the `ACTION` to take")
	flags.StringVar((*string)(&request.At), "at", "", atUsage)
	flags.StringVar((*string)(&request.Version), "version", "", "save from version `V`")
	flags.BoolVar(&request.ForceNew, "force-new", false, "keep the current version as archived, and save a new one")
	flags.BoolVar(&request.ForceCurrent, "force-current", false, "update the version in place")
	flags.StringVarP(&request.Message, "message", "m", "", "a comment, kept with the version, as `TEXT`")
	completeFlag(cmd, "action", oneOf(status.Default, status.CheckOut, status.RequestApproval,
		status.Reject, status.CheckIn, status.Schedule, status.Publish))
	return cmd
}
