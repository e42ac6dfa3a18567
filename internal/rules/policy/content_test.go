package policy_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/policy"
)

const withLanguages = "format: 1\nusers: {admin: {admin: true}}\nlanguages: [en, de, pt-BR]\n"

func parseContent(t *testing.T, keys string) *policy.Policy {
	t.Helper()
	p, err := policy.Parse([]byte(withLanguages + keys))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const everyLayout = `content:
  roots: [content/en, docs, data]
  pages: [_index, index]
  translations:
    - {original: content/en, translation: "content/{lang}"}
    - {original: content/en, translation: content/german, lang: de}
    - {original: docs, translation: "docs/{lang}"}
    - {original: data/en.json, translation: "data/{lang}.json"}
types:
  all: {match: "**", schema: data/schema.json}
`

func TestTheContentKeySaysWhatAPathMeans(t *testing.T) {
	with, without := parseContent(t, everyLayout).Names, parseContent(t, "").Names
	// A meaning is "asset", or a record's ID and language.
	for path, want := range map[content.Path][2]string{
		"content/en/a.mdx":            {"content/en/a ", "asset"},
		"content/en/a.en.md":          {"content/en/a ", "content/en/a.en "},
		"content/en/a.DE.md":          {"content/en/a de", "content/en/a.DE "},
		"content/en/news/_index.md":   {"content/en/news ", "content/en/news/_index "},
		"content/pt-br/news/index.md": {"content/en/news pt-BR", "content/pt-br/news "},
		"content/german/a.markdown":   {"content/en/a de", "asset"},
		"content/fr/a.md":             {"asset", "content/fr/a "},
		"docs/de/a.md":                {"docs/a de", "docs/de/a "},
		"docs/en/a.md":                {"docs/en/a ", "docs/en/a "},
		"docs/guide/de/a.md":          {"docs/guide/de/a ", "docs/guide/de/a "},
		"data/de.json":                {"data/en de", "asset"},
		"data/schema.json":            {"asset", "asset"},
		"other/a.de.yaml":             {"asset", "other/a de"},
	} {
		for i, names := range []interface {
			MayBeRecord(content.Path) bool
			PathID(content.Path) content.ID
			Split(content.Path) (content.Path, content.Lang)
		}{with, without} {
			got := "asset"
			if original, lang := names.Split(path); names.MayBeRecord(path) {
				got = string(names.PathID(original)) + " " + string(lang)
			}
			if got != want[i] {
				t.Errorf("%s, with the key %t: got %q, want %q", path, i == 0, got, want[i])
			}
		}
	}
}

func TestATranslationFollowsItsOriginalAndKeepsItsSpelling(t *testing.T) {
	names := parseContent(t, everyLayout).Names
	for _, tt := range []struct{ translation, from, to, want content.Path }{
		{"content/pt-br/a.md", "content/en/a.md", "content/en/x/b.md", "content/pt-br/x/b.md"},
		{"content/german/a.md", "content/en/a.md", "content/en/b.md", "content/german/b.md"},
		{"content/de/a.md", "content/en/a.mdx", "content/en/b.mdx", "content/de/b.md"},
		{"content/de/a.md", "content/en/a.md", "content/en/a.mdx", "content/de/a.mdx"},
		{"content/en/a.DE.md", "content/en/a.en.md", "content/en/b.en.md", "content/en/b.DE.md"},
		{"content/de/a.md", "content/en/a.md", "docs/a.md", "docs/de/a.md"},
		{"docs/de/a.md", "docs/a.md", "data/a.md", "data/a.de.md"},
		{"data/de.json", "data/en.json", "data/words.json", "data/words.de.json"},
	} {
		if got := names.Follow(tt.translation, tt.from, tt.to); got != tt.want {
			t.Errorf("%+v: got %s", tt, got)
		}
	}
}

func TestFaultsInTheContentKeyAreLocated(t *testing.T) {
	for keys, want := range map[string]string{
		"content: {root: a}":                                       `unknown key "root"`,
		"content: {roots: []}":                                     "no file could be a record",
		"content: {formats: [markdwn]}":                            `unknown format "markdwn"`,
		"content: {pages: [index.md]}":                             "not the name of a page's record",
		"content: {id: true}":                                      "true is not a field",
		"content: {translations: [{original: a, translation: b}]}": "must have {lang} in it once",
		`content: {translations: [{original: "{lang}", translation: "b/{lang}"}]}`:    "cannot have {lang}",
		"content: {translations: [{original: a/b, translation: a, lang: de}]}":        "lies within its translation",
		"content: {translations: [{original: a, translation: b, lang: en}]}":          `unknown language "en"`,
		"types: {a: {match: a, references: [{field: cover, root: static}]}}":          "only a reference by path has a root",
		"types: {a: {match: a, references: [{field: cover, by: url, root: static}]}}": `unknown value "url"`,
	} {
		_, err := policy.Parse([]byte(withLanguages + keys + "\n"))
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "stet.yaml:4") {
			t.Errorf("%s: got %v, want %q", keys, err, want)
		}
	}
}

func TestAReferenceByPathIsReadAndRewrittenInItsOwnStyle(t *testing.T) {
	rule := policy.PathReference{Root: "static"}
	for _, tt := range []struct {
		value         string
		target, moved content.Path
		want          string
	}{
		{"/img/a.png", "static/img/a.png", "static/b.png", "/b.png"},
		{"/img/a.png", "static/img/a.png", "img/a.png", "../../img/a.png"},
		{"a.png", "posts/one/a.png", "posts/a.png", "../a.png"},
		{"./a.svg#icon", "posts/one/a.svg", "posts/one/x/a.svg", "./x/a.svg#icon"},
		{"../a%20b.png?v=1", "posts/a b.png", "posts/c d.png", "../c%20d.png?v=1"},
		{"a.png", "posts/one/a.png", "posts/one/c:d.png", "./c:d.png"},
	} {
		const from = "posts/one/index.md"
		if got, ok := rule.Target(from, tt.value); !ok || got != tt.target {
			t.Errorf("%s names %s, want %s", tt.value, got, tt.target)
		}
		if got := rule.Retarget(from, tt.moved, tt.value); got != tt.want {
			t.Errorf("%s became %s, want %s", tt.value, got, tt.want)
		}
	}
	for _, value := range []string{"https://example.org/a.png", "//example.org/a.png", "data:image/png,x", "#top", ""} {
		if target, ok := rule.Target("a.md", value); ok {
			t.Errorf("%q was taken for the path %s", value, target)
		}
	}
}
