package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/terminal"
)

func init() { register(groupWorkflow, previewCommand) }

func previewCommand(in *invocation) *cobra.Command {
	request := api.CreatePreview{TTL: 48 * time.Hour}
	var build, wait bool
	cmd := &cobra.Command{
		Use:   "preview",
		Short: "Print a link that reads one workspace, or build its preview",
		Long: `Print a link that lets anyone read one workspace, with your rights, until it
expires, is ended with stet token revoke, or the workspace is deleted. It shows
no review comments. The daemon serves it.

With --build it makes no link, and runs hooks/preview on live with the
workspace's drafts, as stet build does.`,
		Example:           "  stet preview -w spring\n  stet preview -w spring --ttl 7d\n  stet preview -w spring --build --wait",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		PreRunE: func(cmd *cobra.Command, _ []string) error {
			if build && cmd.Flags().Changed("ttl") {
				return problem.New(problem.Usage, "--ttl is for a link, and --build makes none").Try("run the two commands one after the other")
			}
			if wait && !build {
				return problem.New(problem.Usage, "--wait goes only with --build").Try("add --build")
			}
			return nil
		},
		RunE: in.connected(func(s *session, _ []string) error {
			isInWorkspace := s.scope.Workspace != "" && s.scope.Workspace != content.Live
			if build && !isInWorkspace {
				return problem.New(problem.Usage, "a preview needs a workspace").Try("name one: %s", problem.Stet("preview", "--build", "-w", "NAME"))
			}
			if build {
				return runBuild(s, wait)
			}
			request.Workspace = s.scope.Workspace
			return send(s, request, func(t *terminal.Terminal, r api.PreviewResult) { t.Line("%s", r.URL) })
		}),
	}
	cmd.Flags().Var((*lifetime)(&request.TTL), "ttl", "expire after this long, such as 12h or 7d")
	cmd.Flags().BoolVar(&build, "build", false, "run hooks/preview on the workspace, instead of making a link")
	cmd.Flags().BoolVar(&wait, "wait", false, waitUsage)
	return cmd
}
