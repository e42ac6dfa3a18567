package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupSite, inviteCommand) }

func inviteCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "invite USER",
		Short: "Print a link that signs a user in to the review page",
		Long: "Print a link that signs a user of stet.yaml in to the review page. It works once, within seven days.\n" +
			"Only admins can invite. List invitations and sign-ins with stet token list, and end one with stet token revoke.",
		Example:           "  stet invite counsel",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, args []string) error {
			return send(s, api.Invite{User: workspace.User(args[0])}, func(t *terminal.Terminal, r api.InviteResult) { t.Line("%s", r.URL) })
		}),
	}
}
