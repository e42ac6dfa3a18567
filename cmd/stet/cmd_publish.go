package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupWorkflow, publishCommand) }

func publishCommand(in *invocation) *cobra.Command {
	var request workspace.Publish
	cmd := &cobra.Command{
		Use:   "publish [RECORD...]",
		Short: "Merge a workspace's changes into live",
		Long: `Merge a workspace's changes, or only those named, into live: all or nothing.
IDs and unique fields stay as they are on live. A refusal lists every problem.`,
		Example: `  stet publish
  stet publish -w spring --dry-run
  stet publish news/launch.yaml -m 'Announce the catalogue'`,
		SuggestFor:        []string{"commit", "merge", "push", "deploy"},
		Args:              checkArgs,
		ValidArgsFunction: in.completeRecords,
		PreRunE: func(*cobra.Command, []string) error {
			return makeAbsolute("--until", &request.Until)
		},
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Records = convertArgs[workspace.Selector](args)
			return send(s, request, terminal.Published)
		}),
	}
	cmd.Flags().BoolVar(&request.DryRun, "dry-run", false, "run every check and report, but leave live alone")
	cmd.Flags().StringVarP(&request.Message, "message", "m", "", "the commit's message, as `TEXT`")
	cmd.Flags().StringVar((*string)(&request.Expect), "expect", "", expectUsage)
	cmd.Flags().StringVar((*string)(&request.Until), "until", "", untilUsage)
	return cmd
}
