package promise

import (
	"fmt"
	"path"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stet-content/stet/internal/front/api"
)

// The description is checked against real replies by the server's tests, and
// --json prints the same objects.
func TestParametersAndJSONKeysAreKept(t *testing.T) {
	t.Parallel()
	data, err := api.Describe()
	if err != nil {
		t.Fatal(err)
	}
	doc, err := openapi3.NewLoader().LoadFromData(data)
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for name, schema := range doc.Components.Schemas {
		lines = append(lines, keys(name, schema)...)
	}
	for route, item := range doc.Paths.Map() {
		for method, operation := range item.Operations() {
			lines = append(lines, describeOperation(method+" "+route, operation)...)
		}
	}
	Keep(t, "json.txt", lines)
}

func describeOperation(name string, operation *openapi3.Operation) (lines []string) {
	for _, p := range operation.Parameters {
		lines = append(lines, fmt.Sprintf("%s %s %s", name, p.Value.In, p.Value.Name))
	}
	if body := operation.RequestBody; body != nil {
		for media, content := range body.Value.Content {
			lines = append(lines, keys(name+" takes "+media, content.Schema)...)
		}
	}
	if reply := operation.Responses.Status(200); reply != nil {
		for media, content := range reply.Value.Content {
			lines = append(lines, keys(name+" gives "+media, content.Schema)...)
		}
	}
	return lines
}

// keys names the type of a value and of all in it. It stops at a named schema, which has its own lines.
func keys(name string, schema *openapi3.SchemaRef) []string {
	if schema == nil {
		return []string{name}
	}
	if schema.Ref != "" {
		return []string{name + " " + path.Base(schema.Ref)}
	}
	s := schema.Value
	if s.Items != nil {
		return keys(name+"[]", s.Items)
	}
	var lines []string
	for key, value := range s.Properties {
		lines = append(lines, keys(name+"."+key, value)...)
	}
	for _, part := range s.AllOf {
		lines = append(lines, keys(name, part)...)
	}
	if lines == nil {
		return []string{strings.TrimSpace(name + " " + strings.Join(s.Type.Slice(), " "))}
	}
	return lines
}
