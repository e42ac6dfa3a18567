// Package editorschema has JSON Schemas of stet.yaml and server.yaml, for
// completion in an editor. Stet itself checks those files with their parsers,
// which know more, such as whether a grant's user exists.
package editorschema

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/settings"
)

var (
	//go:embed policy.yaml
	policySource string
	//go:embed server.yaml
	serverSource string
)

// Policy returns the schema of stet.yaml.
func Policy() ([]byte, error) { return toJSON(policySource) }

// Server returns the schema of server.yaml.
func Server() ([]byte, error) { return toJSON(serverSource) }

// toJSON fills in the lists of names that the code has, and writes out the YAML's aliases.
func toJSON(source string) ([]byte, error) {
	source = strings.NewReplacer(
		"ALL_RIGHTS", commaList(acl.Rights()),
		"ALL_SCOPES", commaList(acl.Scopes()),
		"ALL_FORMATS", commaList(record.Formats()),
		"ALL_EVENTS", commaList(settings.WebhookEvents()),
	).Replace(source)
	parsed, err := record.Parse("schema.yaml", []byte(source), content.DefaultLimits())
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = json.Indent(&out, append(parsed.Root.AppendJSON(nil), '\n'), "", "  ")
	return out.Bytes(), err
}

func commaList[S ~string](names []S) string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = string(name)
	}
	return strings.Join(words, ", ")
}
