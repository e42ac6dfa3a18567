package schema

import (
	"errors"
	"maps"
	"slices"
	"strconv"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
)

// A report turns the validator's tree of errors into problems in one file.
type report struct {
	path  content.Path
	root  *record.Value
	under []string // where in root the validated value stands
	rules string   // what it was validated against
	files map[content.Path]source
}

func (r report) list(err error) problem.List {
	e, ok := errors.AsType[*jsonschema.ValidationError](err)
	if !ok {
		return problem.From(err)
	}
	var found problem.List
	add := func(p problem.Problem, keys ...string) {
		field, line := locate(r.root, slices.Concat(r.under, e.InstanceLocation, keys))
		found.Add(p.At(r.path).In(field.String(), line))
	}
	// Each field gets a problem of its own, so that mending one leaves the
	// others' words the same: old faults are told from new ones by their words.
	switch k := e.ErrorKind.(type) {
	case *kind.Schema, *kind.Group, *kind.Reference, *kind.AllOf:
		for _, cause := range e.Causes {
			found.Add(r.list(cause)...)
		}
	case *kind.Required:
		for _, key := range k.Missing {
			add(problem.New(problem.Invalid, "the field is required, and missing").Try("add it, as %s asks", r.rules), key)
		}
	case *kind.AdditionalProperties:
		for _, key := range k.Properties {
			add(r.unwanted(key, r.properties(e.SchemaURL)), key)
		}
	case *kind.FalseSchema:
		add(r.unwanted("", nil))
	default:
		hint := "change it to meet %s"
		if needsQuotes(k) {
			hint = "put it in quotes: %s asks for text"
		}
		add(problem.New(problem.Invalid, "%s", describe(e)).Try(hint, r.rules))
	}
	return found
}

// needsQuotes reports whether the schema wants text where YAML read a number or a boolean.
func needsQuotes(k jsonschema.ErrorKind) bool {
	t, ok := k.(*kind.Type)
	if !ok || !slices.Contains(t.Want, "string") {
		return false
	}
	return t.Got == "number" || t.Got == "boolean"
}

func (r report) unwanted(key string, allowed []string) problem.Problem {
	p := problem.New(problem.Invalid, "the schema does not allow this field")
	if nearest, near := problem.Nearest(key, allowed); near {
		return p.Try("did you mean %q?", nearest)
	}
	return p.Try("remove it, or allow it in %s", r.rules)
}

// properties returns the fields that the schema at a URL names.
func (r report) properties(schemaURL string) []string {
	path, keys, _ := parseURL(schemaURL)
	data := r.files[path].data
	for _, key := range append(keys, "properties") {
		switch v := data.(type) {
		case map[string]any:
			data = v[key]
		case []any:
			i, ok := listIndex(key, len(v))
			if !ok {
				return nil
			}
			data = v[i]
		}
	}
	properties, _ := data.(map[string]any)
	return slices.Collect(maps.Keys(properties))
}

// locate returns the field that keys lead to from v, and its line. A field that
// is missing has the line of the nearest one above it.
func locate(v *record.Value, keys []string) (record.Field, int) {
	var field record.Field
	line := 0
	if v != nil {
		line = max(v.Line, 1)
	}
	for _, key := range keys {
		segment := record.Segment{Key: key}
		parent := v
		v = nil
		if parent != nil {
			if i, ok := listIndex(key, len(parent.Items)); ok {
				segment = record.Segment{Index: i, IsIndex: true}
				v = parent.Items[i]
				line = v.Line
			} else if i := slices.IndexFunc(parent.Pairs, func(p record.Pair) bool { return p.Key == key }); i >= 0 {
				v = parent.Pairs[i].Value
				line = parent.Pairs[i].Line
			}
		}
		field = append(field, segment)
	}
	return field, line
}

// listIndex reads key as a position in a list of the given length.
func listIndex(key string, length int) (int, bool) {
	i, err := strconv.Atoi(key)
	return i, err == nil && i >= 0 && i < length
}
