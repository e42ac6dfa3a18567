package schema

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/problem"
	"github.com/stet-content/stet/internal/record"
)

// A source is one schema file.
type source struct {
	data any
	root *record.Value // for line numbers; nil for the rare JSON that is not also YAML
}

func parseSource(path content.Path, text []byte) (source, error) {
	if path.IsYAML() {
		parsed, err := record.Parse(path, text, content.DefaultLimits())
		if err != nil {
			return source{}, err
		}
		data, err := plain(parsed.Root)
		return source{data, parsed.Root}, err
	}
	var s source
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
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
	s.data, err = decode(text)
	return s, err
}

// plain returns v in the form that the validator takes.
func plain(v *record.Value) (any, error) {
	text, err := v.MarshalJSON()
	if err != nil {
		return nil, err
	}
	return decode(text)
}

func decode(text []byte) (any, error) {
	data, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	return tame(data), err
}

// tame turns a number with a vast exponent into text. The validator computes
// with exact fractions, and would stall or panic on 1e999999999. Such a value
// is most likely a hash that happens to look like a number.
func tame(data any) any {
	const maxExponent = 999
	switch v := data.(type) {
	case map[string]any:
		for key, item := range v {
			v[key] = tame(item)
		}
	case []any:
		for i, item := range v {
			v[i] = tame(item)
		}
	case json.Number:
		if at := strings.IndexAny(string(v), "eE"); at >= 0 {
			if exponent, err := strconv.Atoi(string(v[at+1:])); err != nil || exponent > maxExponent || exponent < -maxExponent {
				return string(v)
			}
		}
	}
	return data
}
