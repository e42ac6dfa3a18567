// Package schema checks records against JSON Schemas that are kept in the content.
package schema

import (
	"maps"
	"slices"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
)

// A Schema is a compiled JSON Schema. It is safe for concurrent use.
type Schema struct {
	path     content.Path
	compiled *jsonschema.Schema
	files    map[content.Path]source
}

// Compile builds the schema at path, which is JSON or YAML. It reads nothing but
// what load returns. Its error is a problem.List.
func Compile(path content.Path, load func(content.Path) ([]byte, error)) (*Schema, error) {
	files := &loader{entry: path, load: load, files: map[content.Path]source{}}
	compiler := jsonschema.NewCompiler()
	compiler.DefaultDraft(jsonschema.Draft2020)
	compiler.UseLoader(files)
	compiled, err := compiler.Compile(urlOf(path))
	if err != nil {
		return nil, files.explain(err).Err()
	}
	return &Schema{path: path, compiled: compiled, files: files.files}, nil
}

// Files returns every file that s was built from, in order of path.
func (s *Schema) Files() []content.Path { return slices.Sorted(maps.Keys(s.files)) }

// Check returns every way in which the record at path fails s, by line. The
// top-level keys in ignore are left out, unless s names them as properties.
func (s *Schema) Check(path content.Path, root *record.Value, ignore ...string) problem.List {
	if root == nil || root.Kind == record.Null {
		root = &record.Value{Kind: record.Map, Line: 1}
	}
	data := jsonValue(root)
	if fields, ok := data.(map[string]any); ok {
		for _, key := range ignore {
			if !hasProperty(s.compiled, key, map[*jsonschema.Schema]bool{}) {
				delete(fields, key)
			}
		}
	}
	err := s.compiled.Validate(data)
	if err == nil {
		return nil
	}
	r := report{path: path, root: root, rules: string(s.path), files: s.files}
	return r.list(err).Sorted()
}

// hasProperty reports whether key is a property of s, or of a schema that s builds on.
func hasProperty(s *jsonschema.Schema, key string, seen map[*jsonschema.Schema]bool) bool {
	if s == nil || seen[s] {
		return false
	}
	seen[s] = true
	if s.Properties[key] != nil || slices.Contains(s.Required, key) {
		return true
	}
	parts := slices.Concat(s.AllOf, s.AnyOf, s.OneOf, []*jsonschema.Schema{s.Ref, s.Then, s.Else})
	return slices.ContainsFunc(parts, func(part *jsonschema.Schema) bool { return hasProperty(part, key, seen) })
}
