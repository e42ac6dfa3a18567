//go:build manual

package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"github.com/stet-content/stet/internal/front/api"
)

func init() { register(groupTools, manualCommand) }

// manualCommand is only in the build that packs a release, so that no user's
// binary carries a Markdown renderer.
func manualCommand(*invocation) *cobra.Command {
	return &cobra.Command{
		Use:    "manual DIR",
		Short:  "Write the man pages",
		Hidden: true,
		Args:   checkArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			cmd.Root().DisableAutoGenTag = true
			return doc.GenManTree(cmd.Root(), &doc.GenManHeader{Section: "1", Source: "Stet " + api.Version(), Manual: "Stet"}, args[0])
		},
	}
}
