package editorschema

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"sigs.k8s.io/yaml"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/rules/settings"
)

// A subject is a schema, and the parser that it must agree with.
type subject struct {
	schema func() ([]byte, error)
	// source is the parser's package.
	source string
	parse  func(*testing.T, []byte) error
}

var (
	policyFile = subject{Policy, "../policy", func(_ *testing.T, data []byte) error {
		_, err := policy.Parse(data)
		return err
	}}
	serverFile = subject{Server, "../settings", func(t *testing.T, data []byte) error {
		file := filepath.Join(t.TempDir(), "server.yaml")
		must(t, os.WriteFile(file, data, 0o600))
		_, err := settings.Load(file)
		return err
	}}
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type object = map[string]any

// A place is a map with fixed keys, somewhere in a schema.
type place struct {
	field      string // as problems name it, with a dot at its end unless it is the root
	properties object
	// wrap returns a whole file that has a value at this place.
	wrap func(any) any
}

func (s subject) places(t *testing.T) (found []place) {
	data, err := s.schema()
	must(t, err)
	var root object
	must(t, json.Unmarshal(data, &root))

	var walk func(schema any, field string, wrap func(any) any)
	walk = func(schema any, field string, wrap func(any) any) {
		node, ok := schema.(object)
		if !ok {
			return
		}
		prefix := strings.TrimPrefix(field+".", ".")
		if properties, ok := node["properties"].(object); ok {
			if node["additionalProperties"] != false {
				t.Errorf("%s allows unknown keys", field)
			}
			found = append(found, place{prefix, properties, wrap})
			for key, inner := range properties {
				walk(inner, prefix+key, func(v any) any { return wrap(object{key: v}) })
			}
		}
		walk(node["additionalProperties"], prefix+"name", func(v any) any { return wrap(object{"name": v}) })
		walk(node["items"], field+"[0]", func(v any) any { return wrap([]any{v}) })
	}
	walk(root, "", func(v any) any { return v })
	return found
}

// faultAt returns what the parser says of one key at a place, or "".
func (s subject) faultAt(t *testing.T, p place, key string, value any) string {
	data, err := yaml.Marshal(p.wrap(object{key: value}))
	must(t, err)
	for _, fault := range problem.From(s.parse(t, data)) {
		if fault.Field == p.field+key {
			return fault.Message
		}
	}
	return ""
}

// parserKeys returns the keys of each map that a package reads, from its calls of strict.Node.Only.
func (s subject) parserKeys(t *testing.T) (lists []string) {
	files, err := filepath.Glob(filepath.Join(s.source, "*.go"))
	must(t, err)
	for _, file := range files {
		// A page's _access is in a record, not in stet.yaml.
		if strings.HasSuffix(file, "_test.go") || filepath.Base(file) == "access.go" {
			continue
		}
		tree, err := parser.ParseFile(token.NewFileSet(), file, nil, 0)
		must(t, err)
		for node := range ast.Preorder(tree) {
			call, ok := node.(*ast.CallExpr)
			if !ok {
				continue
			}
			if method, ok := call.Fun.(*ast.SelectorExpr); !ok || method.Sel.Name != "Only" {
				continue
			}
			var keys []string
			for _, arg := range call.Args {
				keys = append(keys, strings.Trim(arg.(*ast.BasicLit).Value, `"`))
			}
			slices.Sort(keys)
			lists = append(lists, strings.Join(keys, " "))
		}
	}
	return lists
}

func TestTheSchemasHaveExactlyTheParsersKeys(t *testing.T) {
	for _, s := range []subject{policyFile, serverFile} {
		unmatched := s.parserKeys(t)
		for _, p := range s.places(t) {
			keys := slices.Sorted(maps.Keys(p.properties))
			if i := slices.Index(unmatched, strings.Join(keys, " ")); i >= 0 {
				unmatched = slices.Delete(unmatched, i, i+1)
			} else {
				t.Errorf("%s reads no map with the keys that the schema has at %q: %v", s.source, p.field, keys)
			}
			// The keys must also be in the right place.
			for _, key := range append(keys, "unheard_of") {
				isUnknown := strings.HasPrefix(s.faultAt(t, p, key, "x"), "unknown key")
				if isUnknown != (key == "unheard_of") {
					t.Errorf("%s and its schema disagree about %s%s", s.source, p.field, key)
				}
			}
		}
		for _, keys := range unmatched {
			t.Errorf("%s reads a map that its schema lacks, with the keys %s", s.source, keys)
		}
	}
}

func TestEachKeyIsDescribedAndTheParserTakesWhatIsOffered(t *testing.T) {
	for _, s := range []subject{policyFile, serverFile} {
		for _, p := range s.places(t) {
			for key, schema := range p.properties {
				node := schema.(object)
				if node["description"] == nil {
					t.Errorf("%s%s has no description", p.field, key)
				}
				offered, _ := node["enum"].([]any)
				// A reference has a root only together with by: path.
				if value, ok := node["default"]; ok && key != "root" {
					offered = append(offered, value)
				}
				for _, value := range offered {
					if fault := s.faultAt(t, p, key, value); fault != "" {
						t.Errorf("%s%s: %v is refused: %s", p.field, key, value, fault)
					}
				}
			}
		}
	}
}

func TestTheSchemasJudgeFilesAsTheParsersDo(t *testing.T) {
	sample, err := os.ReadFile("../../../sample-content/stet.yaml")
	must(t, err)
	// The starter's examples are its comment lines that look like YAML.
	var examples []byte
	for _, match := range regexp.MustCompile(`(?m)^# ((?:  |[a-z_]+:).*\n)`).FindAllSubmatch(settings.Starter(), -1) {
		examples = append(examples, match[1]...)
	}
	examples = bytes.ReplaceAll(examples, []byte("whsec_..."), []byte("whsec_"+strings.Repeat("A", 44)))
	const users = "format: 1\nusers: {admin: {admin: true}, editor: }\n"

	for _, c := range []struct {
		subject
		text  string
		valid bool
	}{
		{policyFile, string(sample), true},
		{policyFile, string(policy.Starter()), true},
		{policyFile, users + "grants: [{to: editor, allow: read}]\nstages:\ntypes: {a: {match: a, id: false, unique: [b, {field: c}]}}", true},
		{policyFile, users + "grants: [{to: editor, allow: [reed]}]", false},
		{policyFile, users + "stages: [{name: legal, approvals: 0}]", false},
		{policyFile, users + "stages: [{path: /press}]", false},
		{serverFile, string(settings.Starter()), true},
		{serverFile, string(examples), true},
		{serverFile, "tls: {cert: cert.pem}", false},
		{serverFile, "webhooks: [{url: 'https://example.org', format: slack, events: [publishd]}]", false},
	} {
		data, err := c.schema()
		must(t, err)
		document, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
		must(t, err)
		compiler := jsonschema.NewCompiler()
		must(t, compiler.AddResource("schema.json", document))
		schema, err := compiler.Compile("schema.json")
		must(t, err)
		var value any
		must(t, yaml.Unmarshal([]byte(c.text), &value))

		bySchema, byParser := schema.Validate(value), c.parse(t, []byte(c.text))
		if (bySchema == nil) != c.valid || (byParser == nil) != c.valid {
			t.Errorf("%s\nthe schema says %v, and the parser %v", c.text, bySchema, byParser)
		}
	}
}
