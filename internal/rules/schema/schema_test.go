package schema

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
)

type files map[content.Path]string

func (f files) load(path content.Path) ([]byte, error) {
	if text, ok := f[path]; ok {
		return []byte(text), nil
	}
	return nil, fs.ErrNotExist
}

func check(t *testing.T, schema, text string, ignore ...string) problem.List {
	t.Helper()
	s, err := Compile("s.yaml", files{"s.yaml": schema}.load)
	if err != nil {
		t.Fatal(err)
	}
	return checkWith(t, s, text, ignore...)
}

func checkWith(t *testing.T, s *Schema, text string, ignore ...string) problem.List {
	t.Helper()
	parsed, err := record.Parse("a.yaml", []byte(text), content.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	return s.Check("a.yaml", parsed.Root, ignore...)
}

func TestEveryViolationHasItsFieldLineAndHint(t *testing.T) {
	faults := check(t, `
required: [title, slug]
additionalProperties: false
properties:
  title: {}
  slug: {}
  tags: {items: {type: string}}
  "26.0": {properties: {"0": {enum: [a, b]}}, required: [note]}
  size: {anyOf: [{type: integer}, {pattern: px$}]}
  old: false
`, `titel: A
tags:
  - fine
  - 2026
"26.0":
  "0": c
size: wide
old: 1
`)
	var got []string
	for _, p := range faults {
		got = append(got, p.Error()+" | "+p.Hint)
	}
	zero := record.Field{{Key: "26.0"}, {Key: "0"}}.String()
	want := []string{
		"a.yaml:1: slug: the field is required, and missing | add it, as s.yaml asks",
		`a.yaml:1: titel: the schema does not allow this field | did you mean "title"?`,
		"a.yaml:1: title: the field is required, and missing | add it, as s.yaml asks",
		"a.yaml:4: tags[1]: the value must be text, but is a number | put it in quotes: s.yaml asks for text",
		`a.yaml:5: "26.0".note: the field is required, and missing | add it, as s.yaml asks`,
		"a.yaml:6: " + zero + ": value must be one of 'a', 'b' | change it to meet s.yaml",
		`a.yaml:7: size: the value fits none of the allowed forms: the text "wide" does not match the pattern px$; ` +
			"the value must be a whole number, but is text | change it to meet s.yaml",
		"a.yaml:8: old: the schema does not allow this field | remove it, or allow it in s.yaml",
	}
	if diff := cmp.Diff(want, got); diff != "" || faults.Kind() != problem.Invalid {
		t.Error(diff)
	}
}

func TestValuesAreJudgedAsYAMLMeansThem(t *testing.T) {
	for _, c := range []struct {
		schema, value string
		valid         bool
	}{
		{"type: string", "2026-03-02", true},
		{"type: string", "no", true},
		{"type: string", "'12'", true},
		{"type: boolean", "True", true},
		{"const: 31", "0x1F", true},
		{"const: 0.5", ".5", true},
		{"const: 5", "+5", true},
		{"type: string", "01234", true},
		{"const: 1.1", "1.10", true},
		{"maximum: 9007199254740992", "9007199254740993", false},
		{"type: number, maximum: 5", "1e999999999", false},
		{"uniqueItems: true", "[1e-999999999, 2]", true},
		{"type: integer", ".inf", false},
	} {
		if faults := check(t, "properties: {v: {"+c.schema+"}}", "v: "+c.value); c.valid != (len(faults) == 0) {
			t.Errorf("%s against %s: got %v", c.value, c.schema, faults)
		}
	}
}

func TestEmptyRecordIsAnEmptyMap(t *testing.T) {
	if faults := check(t, "{type: object, required: [title]}", ""); len(faults) != 1 || faults[0].Field != "title" {
		t.Errorf("got %v", faults)
	}
}

func TestIgnoredKeyIsCheckedOnlyIfTheSchemaNamesIt(t *testing.T) {
	for schema, want := range map[string]int{
		"additionalProperties: false":                                             0,
		"properties: {_access: false}":                                            1,
		"{$ref: '#/$defs/a', $defs: {a: {properties: {_access: {type: array}}}}}": 1,
	} {
		if faults := check(t, schema, "_access: {}", "_access"); len(faults) != want {
			t.Errorf("%s: got %v", schema, faults)
		}
	}
}

func TestReferencesResolveInsideTheContent(t *testing.T) {
	s, err := Compile("my schemas/#1.json", files{
		"my schemas/#1.json":  "\uFEFF{\r\n\t\"$ref\": \"base.yml\"\r\n}",
		"my schemas/base.yml": "properties: {a: {$ref: '../top.json#/$defs/a'}, b: {$ref: '/top.json#/$defs/a'}}",
		"top.json":            `{"$defs": {"a": {"type": "string"}}}`,
		"unused.json":         "{}",
	}.load)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]content.Path{"my schemas/#1.json", "my schemas/base.yml", "top.json"}, s.Files()); diff != "" {
		t.Error(diff)
	}
	if faults := checkWith(t, s, "a: 1\nb: 2"); len(faults) != 2 {
		t.Errorf("got %v", faults)
	}
}

func TestReferencesNeverReachDiskOrNetwork(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a schema was fetched") }))
	defer server.Close()
	file := filepath.ToSlash(filepath.Join(t.TempDir(), "real.json"))
	if err := os.WriteFile(file, []byte("{}"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, target := range []string{server.URL + "/s.json", "file://" + file, file, "../../.." + file} {
		for _, key := range []string{"$ref", "$schema"} {
			if _, err := Compile("s.yaml", files{"s.yaml": key + ": " + target}.load); problem.From(err).Kind() != problem.Invalid {
				t.Errorf("%s: %s: got %v", key, target, err)
			}
		}
	}
}

func TestBrokenSchemaIsLocated(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "s.json:1: the schema is not valid JSON",
		"{\n\"a\": 1,\n}":                       "s.json:3: the schema is not valid JSON",
		"{\n\"type\": \"text\"}":                "s.json:2: type: the value fits none",
		"{\n\"required\": \"title\"}":           "s.json:2: required: the value must be a list",
		"{\n\"pattern\": \"(\"}":                "s.json:2: pattern: ",
		"{\n\"$ref\": \"gone.json#/a\"}":        "s.json:2: cannot read the schema gone.json",
		"{\n\"$ref\": \"#/$defs/gone\"}":        "s.json:2: the schema cannot be used",
		"{\n\"$ref\": \"#gone\"}":               "s.json:2: the schema cannot be used",
		"{\n\"$ref\": \"urn:example:article\"}": "s.json:2: the schema refers to",
		`{"$ref": "wrong.yaml"}`:                "wrong.yaml:2: minLength: ",
		`{"$ref": "broken.yaml"}`:               "broken.yaml:",
	} {
		_, err := Compile("s.json", files{"s.json": text, "wrong.yaml": "\nminLength: many", "broken.yaml": "a: [b"}.load)
		faults := problem.From(err)
		if len(faults) != 1 || faults[0].Kind != problem.Invalid || !strings.HasPrefix(faults[0].Error(), want) || faults[0].Hint == "" {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestSchemaThatRefersToItselfForeverIsAFault(t *testing.T) {
	if faults := check(t, "$ref: '#'", "_access: 1", "_access"); len(faults) != 1 {
		t.Errorf("got %v", faults)
	}
}
