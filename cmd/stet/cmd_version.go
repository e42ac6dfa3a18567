package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/api"
)

func init() { register(groupTools, versionCommand) }

func versionCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "version",
		Short:             "Print Stet's version",
		Example:           "  stet version",
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		Run:               func(*cobra.Command, []string) { reportVersion(in) },
	}
}

func reportVersion(in *invocation) {
	result := struct {
		Version string `json:"version"`
	}{api.Version()}
	in.setResult(result, func() { in.term.Line("stet %s", result.Version) })
}
