package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/terminal"
)

func init() { register(groupWorkflow, previewCommand) }

func previewCommand(in *invocation) *cobra.Command {
	request := api.CreatePreview{TTL: 48 * time.Hour}
	cmd := &cobra.Command{
		Use:   "preview",
		Short: "Print a link that reads one workspace",
		Long: `Print a link that lets anyone read one workspace, with your rights, until it
expires, is ended with stet token revoke, or the workspace is deleted. It shows
no review comments. The daemon serves it.`,
		Example:           "  stet preview -w spring\n  stet preview -w spring --ttl 7d",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: in.connected(func(s *session, _ []string) error {
			request.Workspace = s.scope.Workspace
			return send(s, request, func(t *terminal.Terminal, r api.PreviewResult) { t.Line("%s", r.URL) })
		}),
	}
	cmd.Flags().Var((*lifetime)(&request.TTL), "ttl", "expire after this long, such as 12h or 7d")
	return cmd
}
