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

func init() { register(groupTools, doctorCommand) }

func doctorCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "doctor",
		Short: "Check the repository, caches, hooks and watch limits",
		Long: `Check the site itself, and say what to do about each finding. It exits 1 if
something is broken, and 0 if there are only warnings. It runs no hook and
changes no content. To check the content, use stet check.`,
		Example: `  stet -C site doctor
  stet -C site doctor --json`,
		SuggestFor:        []string{"fsck", "repair"},
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			result, err := runDoctor(cmd.Context(), in)
			in.showIfRefused = true
			in.setResult(result, func() { terminal.Diagnosis(in.term, result) })
			return err
		},
	}
}

func runDoctor(ctx context.Context, in *invocation) (workspace.DoctorResult, error) {
	s, err := in.connect(ctx)
	if err != nil {
		return workspace.DoctorResult{}, err
	}
	defer s.close()
	result, err := client.Do(ctx, s.client, workspace.Doctor{})
	examined := err == nil || len(result.Checks) > 0
	if examined || problem.From(err).Kind() == problem.Denied {
		return result, err
	}
	// The site is too broken to answer. If it is on this machine, its files can still be examined.
	here, found := layout.Find(in.startDir())
	if !found || in.serverURL() != "" {
		return result, err
	}
	return workspace.DoctorUnopened(ctx, string(here.Site), err)
}
