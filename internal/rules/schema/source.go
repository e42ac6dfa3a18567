package schema

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
)

// A source is one schema file.
type source struct {
	data any           // as the validator takes it
	root *record.Value // for line numbers; nil for the rare JSON that is not also YAML
}

func parseSource(path content.Path, text []byte) (source, error) {
	// A schema is no record, so its own extension decides, whatever the policy says of names.
	if format, _ := record.FormatOf(path); format == record.FormatYAML {
		parsed, err := record.Parse(path, text, content.DefaultLimits())
		if err != nil {
			return source{}, err
		}
		return source{data: jsonValue(parsed.Root), root: parsed.Root}, nil
	}
	var s source
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	// The JSON decoder gives no lines, so the text is read as YAML as well.
	parsed, yamlErr := record.Parse("schema.yaml", text, content.DefaultLimits())
	if yamlErr == nil {
		s.root = parsed.Root
	}
	// Unmarshal, unlike a Decoder, gives every syntax error an offset in the file.
	err := json.Unmarshal(text, new(json.RawMessage))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(text[:max(syntax.Offset-1, 0)], []byte("\n"))
		return s, problem.New(problem.Invalid, "the schema is not valid JSON: %v", err).At(path).In("", line).
			Try("mend the syntax, or name the file .yaml if it is YAML")
	}
	data, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	s.data = normalizeNumbers(data)
	return s, err
}
