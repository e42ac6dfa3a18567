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
	var suggest bool
	cmd := &cobra.Command{
		Use:   "check",
		Short: "Check syntax, schemas, IDs, unique fields and references",
		Long: `Check live or a workspace. Outside a site, check the files of an ordinary folder
or Git checkout; with --base, only the faults added since that revision fail.

With --suggest, print instead what stet.yaml could say: the languages and content
that stet init would find, and the fields that look unique or look like references.`,
		Example: `  stet check
  stet check -w spring
  stet check --suggest
  stet check --base origin/main --format github`,
		SuggestFor:        []string{"lint", "validate"},
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if format != "text" && format != "github" {
				return problem.New(problem.Usage, "there is no format %q", format).Try("use --format text or --format github")
			}
			if suggest && base != "" {
				return problem.New(problem.Usage, "--suggest goes by the files as they are, and has no base").Try("leave out --base")
			}
			result, err := runCheck(cmd.Context(), in, base, suggest)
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
	cmd.Flags().BoolVar(&suggest, "suggest", false, "propose languages, content and types for stet.yaml")
	completeFlag(cmd, "format", oneOf("text", "github"))
	return cmd
}

func runCheck(ctx context.Context, in *invocation, base string, suggest bool) (workspace.CheckResult, error) {
	if err := in.checkDir(); err != nil {
		return workspace.CheckResult{}, err
	}
	_, inSite := layout.Find(in.startDir())
	meansSite := inSite || in.serverURL() != "" || in.workspace != ""
	if suggest && !meansSite {
		return workspace.SuggestForCheckout(ctx, in.startDir())
	}
	if base != "" || !meansSite {
		return workspace.CheckCheckout(ctx, in.startDir(), base)
	}
	s, err := in.connect(ctx)
	if err != nil {
		return workspace.CheckResult{}, err
	}
	defer s.close()
	return client.Do(ctx, s.client, workspace.Check{Scope: s.scope, Suggest: suggest})
}
