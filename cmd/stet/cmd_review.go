package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

const (
	atUsage     = "go live at `TIME`: RFC 3339, '2027-03-01 09:00' (local time) or +2h"
	expectUsage = "refuse unless the changes still have the `DIGEST` that diff printed"
)

// A reviewCommand is a short name for one step of the workflow.
type reviewCommand struct {
	step           workspace.ReviewStep
	done           string
	short, example string
	timed, expires bool
}

func init() {
	for _, c := range []reviewCommand{
		{step: "submit", done: "submitted", short: "Ask for approval of changes", expires: true,
			example: "  stet submit\n  stet submit press/annual-report.yaml -m 'New figures'"},
		{step: "approve", done: "approved", short: "Approve changes that are in review",
			example: "  stet --as counsel approve -w spring\n  stet --as counsel approve -w spring --expect 5d41402abc4b"},
		{step: "reject", done: "rejected", short: "Send changes back to their authors",
			example: "  stet --as counsel reject -w spring -m 'Give the source of the figure'"},
		{step: "withdraw", done: "withdrew", short: "Take back a review, a schedule or an expiry",
			example: "  stet withdraw press/annual-report.yaml"},
		{step: "ready", done: "marked as ready", short: "Mark changes as finished", timed: true,
			example: "  stet ready news/launch.yaml"},
		{step: "schedule", done: "scheduled", short: "Have the daemon publish changes at a set time", timed: true, expires: true,
			example: "  stet schedule --at +2h\n  stet schedule news/launch.yaml --at '2027-03-01 09:00'"},
	} {
		register(groupWorkflow, c.build)
	}
}

func (c reviewCommand) build(in *invocation) *cobra.Command {
	request := workspace.Review{Step: c.step}
	cmd := &cobra.Command{
		Use:               string(c.step) + " [RECORD...]",
		Short:             c.short,
		Long:              c.short + ".\nA folder stands for all under it, and no RECORD for every change in the workspace.",
		Example:           c.example,
		Args:              checkArgs,
		ValidArgsFunction: in.completeRecords,
		PreRunE: func(*cobra.Command, []string) error {
			return cmp.Or(makeAbsolute("--at", &request.At), makeAbsolute("--until", &request.Until))
		},
		RunE: in.connected(func(s *session, args []string) error {
			request.Scope = s.scope
			request.Records = convertArgs[workspace.Selector](args)
			return send(s, request, terminal.Edited(c.done))
		}),
	}
	cmd.Flags().StringVarP(&request.Message, "message", "m", "", "a comment, kept with the version, as `TEXT`")
	cmd.Flags().StringVar((*string)(&request.Expect), "expect", "", expectUsage)
	// Every step takes --at and --until, so that a wrong one is told which steps they go with.
	cmd.Flags().StringVar((*string)(&request.At), "at", "", atUsage)
	cmd.Flags().Lookup("at").Hidden = !c.timed
	cmd.Flags().StringVar((*string)(&request.Until), "until", "", untilUsage)
	cmd.Flags().Lookup("until").Hidden = !c.expires
	return cmd
}
