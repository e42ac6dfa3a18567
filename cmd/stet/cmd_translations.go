package main

import (
	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupRead, translationsCommand) }

func translationsCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "translations [FOLDER]",
		Short: "List the translations that are missing or out of date",
		Long: `List the translations that published records lack, and those whose originals
have been published since, with what changed in the original. FOLDER may also be one record.`,
		Example:           "  stet translations\n  stet translations news --lang de",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(in.completeRecords),
		RunE: in.connected(func(s *session, args []string) error {
			request := workspace.ListTranslations{Scope: s.scope, Folder: workspace.Selector(optionalArg(args, 0))}
			return send(s, request, terminal.Translations)
		}),
	}
}
