package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupTools, checkCommand) }

func checkCommand(in *invocation) *cobra.Command {
	var base, format string
	cmd := &cobra.Command{
		Use:   "check",
		Short: "Check syntax, schemas, IDs, unique fields and references",
		Long: `Check live or a workspace. Outside a site, check the files of an ordinary folder
or Git checkout; with --base, only the faults added since that revision fail.`,
		Example: `  stet check
  stet check -w spring
  stet check --base origin/main --format github`,
		SuggestFor:        []string{"lint", "validate"},
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if format != "text" && format != "github" {
				return problem.New(problem.Usage, "there is no format %q", format).Try("use --format text or --format github")
			}
			result, err := runCheck(cmd.Context(), in, base)
			in.showIfRefused = format == "github"
			in.setResult(result, func() {
				if format == "github" {
					terminal.Annotations(in.term, result.Root, problem.From(err), result.Warnings)
				}
				if err == nil {
					terminal.Checked(in.term, result)
				}
			})
			return err
		},
	}
	cmd.Flags().StringVar(&base, "base", "", "check a Git checkout against the revision `REV`")
	cmd.Flags().StringVar(&format, "format", "text", "print problems as `text`, or also as github annotations")
	completeFlag(cmd, "format", oneOf("text", "github"))
	return cmd
}

func runCheck(ctx context.Context, in *invocation, base string) (workspace.CheckResult, error) {
	if err := in.checkDir(); err != nil {
		return workspace.CheckResult{}, err
	}
	_, inSite := layout.Find(in.startDir())
	meansSite := inSite || in.serverURL() != "" || in.workspace != ""
	if base != "" || !meansSite {
		return workspace.CheckCheckout(ctx, in.startDir(), base)
	}
	s, err := in.connect(ctx)
	if err != nil {
		return workspace.CheckResult{}, err
	}
	defer s.close()
	return client.Do(ctx, s.client, workspace.Check{Scope: s.scope})
}
