package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

const untilUsage = "unpublish it again at `TIME`: RFC 3339, '2027-03-01 09:00' (local time) or +30d"

func init() { register(groupWorkflow, unpublishCommand) }

func unpublishCommand(in *invocation) *cobra.Command {
	var request workspace.Unpublish
	cmd := &cobra.Command{
		Use:   "unpublish RECORD",
		Short: "Take a record off live, and keep it as a draft",
		Long: `Take a record or a page off live, and keep it in the workspace as a draft, with
its ID, translations and edits. Publishing that draft brings it back.
Under a stage this drafts the delete, and succeeds once that is approved.`,
		Example:           "  stet unpublish news/late-opening.yaml\n  stet unpublish news/late-opening.yaml --at +7d",
		SuggestFor:        []string{"expire", "hide", "retract"},
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		PreRunE: func(*cobra.Command, []string) error {
			return makeAbsolute("--at", &request.At)
		},
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Record = workspace.Selector(args[0])
			return send(s, request, terminal.Unpublished)
		}),
	}
	cmd.Flags().StringVar((*string)(&request.At), "at", "", "have the daemon do it at `TIME`: RFC 3339, '2027-03-01 09:00' (local time) or +2h")
	cmd.Flags().BoolVarP(&request.Recursive, "recursive", "r", false, "unpublish a page that has subpages")
	cmd.Flags().StringVarP(&request.Message, "message", "m", "", "the commit's message, as `TEXT`")
	return cmd
}
