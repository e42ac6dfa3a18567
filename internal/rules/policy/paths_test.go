package policy

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

const languages = head + "languages: [en, de, pt-BR, no]\n"

func TestFirstMatchingTypeWins(t *testing.T) {
	p := parse(t, languages+`types:
  lead: {match: news/launch.yaml}
  article: {match: [/news/**, "blog/*.{md,yaml}"]}
  person: {match: [authors, staff/]}
  top: {match: "*.yaml"}`)
	for path, want := range map[content.Path]content.TypeName{
		"news/launch.yaml": "lead", "news/launch.de.yaml": "lead", "news/launch.fr.yaml": "article",
		"news/a/b/c.md": "article", "blog/a.md": "article", "blog/a/b.md": "", "newsroom/a.yaml": "",
		"authors/a/b.yaml": "person", "authors2/a.yaml": "", "staff/a.yaml": "person",
		"about.yaml": "top", "stet.yaml": "",
	} {
		if got := p.TypeOf(path); got.Name != want || got.ID.String() != "id" || !got.Versioned {
			t.Errorf("%s: got %+v, want %q", path, got, want)
		}
	}
}

func TestAssetTakesOnlyItsTypesNameAndVersioning(t *testing.T) {
	p := parse(t, head+"types: {a: {match: a/**, unique: b, references: c, schema: s.json, versioned: false}}")
	if got := p.TypeOf("a/logo.svg"); got.Name != "a" || got.Versioned || got.Unique != nil || got.References != nil || got.Schema != "" {
		t.Errorf("got %+v", got)
	}
	if !p.IsSchema("s.json") || p.IsSchema("a/s.json") || parse(t, full).IsSchema("") {
		t.Error("IsSchema does not follow the policy")
	}
}

func TestTranslationIsKnownByAListedLanguage(t *testing.T) {
	p := parse(t, languages)
	for path, want := range map[content.Path]string{
		"about.de.yaml": "about.yaml de", "a/v1.2.pt-BR.MD": "a/v1.2.MD pt-BR", "a.no.yml": "a.yml no",
		"about.en.yaml": "", "about.fr.yaml": "", "logo.de.svg": "", "de.yaml": "", "a/.de.yaml": "", "a.de/b.yaml": "", "stet.de.yaml": "",
	} {
		if want == "" {
			want = string(path) + " "
		}
		original, lang := p.Names.Split(path)
		if got := fmt.Sprint(original, " ", lang); got != want || p.Names.Translation(original, lang) != path {
			t.Errorf("%s: got %q and back %q, want %q", path, got, p.Names.Translation(original, lang), want)
		}
	}
}

func TestDefaultLanguageIsEmpty(t *testing.T) {
	p := parse(t, languages)
	for text, want := range map[string]content.Lang{"": "", "en": "", "de": "de", "pt-br": "pt-BR"} {
		if got, err := p.ParseLang(content.Lang(text)); got != want || err != nil {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
	for _, p := range []*Policy{p, parse(t, head)} {
		if _, err := p.ParseLang("fr"); problem.From(err).Kind() != problem.Usage {
			t.Errorf("got %v", err)
		}
	}
}

func TestPageRecordIsNamedIndex(t *testing.T) {
	p := parse(t, languages)
	for path, want := range map[content.Path]bool{
		"index.yaml": true, "a/index.YML": true, "a/index.de.md": true,
		"index.fr.md": false, "index.html": false, "index/a.md": false, "reindex.md": false,
	} {
		if got := p.Names.IsPageRecord(path); got != want {
			t.Errorf("%s: got %v", path, got)
		}
	}
}

func TestStagesCoverAnyOfTheRecordsPlacesInOrder(t *testing.T) {
	p := parse(t, languages+"stages: [{name: legal, path: /press}, {name: owner, path: about.yaml}, {name: all}]")
	for paths, want := range map[[2]content.Path]string{
		{"press/a/b.yaml"}: "legal all", {"pressure.yaml"}: "all", {"about.de.yaml"}: "owner all",
		{"about.yaml", "press/about.yaml"}: "legal owner all", {}: "",
	} {
		var names []string
		for _, stage := range p.StagesFor(paths[:]...) {
			names = append(names, string(stage.Name))
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%v: got %q, want %q", paths, got, want)
		}
	}
}

func TestFirstMatchingWorkspaceRuleWins(t *testing.T) {
	p := parse(t, head+"workspaces: [{match: spring-*}, {match: s*}]")
	for name, want := range map[content.Workspace]string{"spring-1": "spring-*", "spring-a/b": "spring-*", "summer": "s*", "fall": ""} {
		if got := p.WorkspaceRule(name).Match; got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestUniqueValuesCompareInNFC(t *testing.T) {
	for _, c := range []struct {
		a, b          string
		exact, folded bool
	}{
		{"caf\u00e9", "cafe\u0301", true, true},
		{"CAF\u00c9", "cafe\u0301", false, true},
		{"Straße", "STRASSE", false, true},
		{"cafe", "café", false, false},
	} {
		for u, want := range map[*Unique]bool{{}: c.exact, {IgnoreCase: true}: c.folded} {
			if got := u.Normalize(c.a) == u.Normalize(c.b); got != want {
				t.Errorf("%q and %q, ignoring case %v: got %v", c.a, c.b, u.IgnoreCase, got)
			}
		}
	}
}

func TestShapeChangesOnlyWithWhatIsIndexed(t *testing.T) {
	for edit, want := range map[[2]string]bool{
		{"[en, de]", "[de, en]"}: true, {"news/**", "news/*"}: true, {"meta.key", "key"}: true, {"setting:", "option:"}: true,
		{"- slug", "- url"}: true, {"within: folder", "within: site"}: true, {"ignore_case: true", "ignore_case: false"}: true,
		{"[author]", "[author, tag]"}: true, {"id: false", "id: id"}: true,
		{"[read]", "[edit]"}: false, {"format: 1", "# note\nformat: 1"}: false, {"/press", "/news"}: false, {"article.json", "b.json"}: false,
	} {
		if got := parse(t, strings.Replace(full, edit[0], edit[1], 1)).Shape() != parse(t, full).Shape(); got != want {
			t.Errorf("%q: changed is %v", edit, got)
		}
	}
}

func BenchmarkTypeOf(b *testing.B) {
	p := parse(b, full)
	for b.Loop() {
		p.TypeOf("settings/mail/outgoing.yaml")
	}
}
