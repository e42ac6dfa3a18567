package main

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/rules/editorschema"
)

func init() { register(groupTools, schemaCommand) }

func schemaCommand(in *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "schema [FILE]",
		Short:             "Print the JSON Schema of stet.yaml or server.yaml",
		Long:              "Print a JSON Schema, for completion in an editor. FILE is stet.yaml, the default, or server.yaml.",
		Example:           "  stet schema\n  stet schema server.yaml",
		Args:              checkArgs,
		ValidArgsFunction: byPosition(oneOf("stet.yaml", "server.yaml")),
		RunE: func(cmd *cobra.Command, args []string) error {
			var describe func() ([]byte, error)
			file := cmp.Or(optionalArg(args, 0), "stet.yaml")
			switch strings.TrimSuffix(filepath.Base(file), ".yaml") {
			case "stet", "policy":
				describe = editorschema.Policy
			case "server":
				describe = editorschema.Server
			default:
				return usageError(cmd, "there are schemas of stet.yaml and server.yaml, but not of %q", file)
			}
			schema, err := describe()
			result := struct {
				Schema json.RawMessage `json:"schema"`
			}{schema}
			in.setResult(result, func() { in.term.Bytes(schema) })
			return err
		},
	}
}
