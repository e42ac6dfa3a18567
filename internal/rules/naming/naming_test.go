package naming

import (
	"slices"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

var site = New(Options{Languages: []content.Lang{"en", "de", "pt-BR", "no"}})

func TestWhatAPathMeans(t *testing.T) {
	type meaning struct {
		record     bool
		original   content.Path
		lang       content.Lang
		page       content.Path
		pageRecord bool
	}
	for path, want := range map[content.Path]meaning{
		"about.yaml":       {record: true, original: "about.yaml"},
		"a/b.YML":          {record: true, original: "a/b.YML", page: "a"},
		"about.de.yaml":    {record: true, original: "about.yaml", lang: "de"},
		"a/v1.2.pt-BR.MD":  {record: true, original: "a/v1.2.MD", lang: "pt-BR", page: "a"},
		"a.no.yml":         {record: true, original: "a.yml", lang: "no"},
		"about.en.yaml":    {record: true, original: "about.en.yaml"},
		"about.fr.yaml":    {record: true, original: "about.fr.yaml"},
		"about.DE.yaml":    {record: true, original: "about.DE.yaml"},
		"de.yaml":          {record: true, original: "de.yaml"},
		"a/.de.yaml":       {record: true, original: "a/.de.yaml", page: "a"},
		"a.de/b.yaml":      {record: true, original: "a.de/b.yaml", page: "a.de"},
		"logo.de.svg":      {original: "logo.de.svg"},
		"a.json":           {original: "a.json"},
		"a.md/b":           {original: "a.md/b", page: "a.md"},
		"":                 {},
		"stet.yaml":        {original: "stet.yaml"},
		"stet.de.yaml":     {record: true, original: "stet.de.yaml"},
		"a/stet.yaml":      {record: true, original: "a/stet.yaml", page: "a"},
		"index.yaml":       {record: true, original: "index.yaml", pageRecord: true},
		"a/b/index.YML":    {record: true, original: "a/b/index.YML", page: "a/b", pageRecord: true},
		"a/index.de.md":    {record: true, original: "a/index.md", lang: "de", page: "a", pageRecord: true},
		"a/index.fr.md":    {record: true, original: "a/index.fr.md", page: "a"},
		"a/Index.md":       {record: true, original: "a/Index.md", page: "a"},
		"a/_index.md":      {record: true, original: "a/_index.md", page: "a"},
		"a/indexes.md":     {record: true, original: "a/indexes.md", page: "a"},
		"a/index.html":     {original: "a/index.html", page: "a"},
		"index/reindex.md": {record: true, original: "index/reindex.md", page: "index"},
	} {
		got := meaning{site.MayBeRecord(path), site.Original(path), site.Lang(path), site.Page(path), site.IsPageRecord(path)}
		if got != want {
			t.Errorf("%q: got %+v, want %+v", path, got, want)
		}
		if back := site.Translation(want.original, want.lang); back != path {
			t.Errorf("%q: its original's translation is at %q", path, back)
		}
		if main := site.IsMainPageRecord(path); main != (want.pageRecord && want.lang == "") {
			t.Errorf("%q: is its page's main record: %v", path, main)
		}
	}
}

func TestWithoutOtherLanguagesNothingIsATranslation(t *testing.T) {
	for _, names := range []*Scheme{Default(), New(Options{Languages: []content.Lang{"de"}})} {
		if names.Lang("a.de.md") != "" || names.IsPageRecord("index.de.md") || names.Translations("a.md") != nil {
			t.Errorf("with the languages %q, there are translations", names.Languages())
		}
	}
}

func TestARecordIsFoundInAnotherLanguage(t *testing.T) {
	for _, c := range []struct {
		path content.Path
		lang content.Lang
		want content.Path
	}{
		{"a.md", "de", "a.de.md"},
		{"a.no.md", "de", "a.de.md"},
		{"a.de.md", "en", "a.md"},
		{"a.de.md", "", "a.de.md"},
		{"logo.svg", "de", "logo.svg"},
		{"stet.yaml", "de", "stet.yaml"},
	} {
		if got := site.InLanguage(c.path, c.lang); got != c.want {
			t.Errorf("%s in %q: got %s, want %s", c.path, c.lang, got, c.want)
		}
	}
}

func TestTranslationsComeInTheOrderOfTheLanguages(t *testing.T) {
	want := []Translation{{"de", "a/b.de.md"}, {"pt-BR", "a/b.pt-BR.md"}, {"no", "a/b.no.md"}}
	if got := site.Translations("a/b.md"); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	if got := site.Translations("logo.svg"); got != nil {
		t.Errorf("an asset has %v", got)
	}
}

func TestContentDecidesOnlyForARecordsName(t *testing.T) {
	for _, c := range []struct {
		path content.Path
		data string
		want bool
	}{
		{"a.yaml", "a: [", true},
		{"a.md", "---\na: 1\n---\n", true},
		{"a.md", "# Title\n", false},
		{"a.txt", "---\na: 1\n---\n", false},
		{"stet.yaml", "format: 1\n", false},
	} {
		if got := site.IsRecord(c.path, []byte(c.data)); got != c.want {
			t.Errorf("%s with %q: got %v", c.path, c.data, got)
		}
	}
}

func TestThePolicyHasFieldsThoughItIsNoRecord(t *testing.T) {
	if !site.HasFields("stet.yaml", nil) || site.HasFields("a.md", []byte("# Title\n")) || site.HasFields("a.txt", nil) {
		t.Error("only records and the policy have fields")
	}
}

func TestFormatsGoByExtension(t *testing.T) {
	for _, c := range []struct {
		a, b       content.Path
		same, body bool
	}{
		{"a.yaml", "b.YML", true, false},
		{"a.MD", "b.md", true, true},
		{"a.png", "b.jpg", true, false},
		{"a.md", "a.yaml", false, true},
		{"a.txt", "a.md", false, false},
	} {
		if same, body := site.SameFormat(c.a, c.b), site.HasBody(c.a); same != c.same || body != c.body {
			t.Errorf("%+v: got %v and %v", c, same, body)
		}
	}
	if got := site.UsualExtensions(); !slices.Equal(got, []string{".yaml", ".md"}) {
		t.Errorf("the usual extensions are %q", got)
	}
	if got := site.DescribeRecords(); got != "a .yaml or .yml file, or a .md file with front matter" {
		t.Errorf("a record is %q", got)
	}
	if got := site.ListExtensions(); got != ".yaml, .yml or .md" {
		t.Errorf("the extensions are %q", got)
	}
}

func TestAPathGivesAnID(t *testing.T) {
	for path, want := range map[content.Path]content.ID{
		"news/a.yaml": "news/a", "v1.2.md": "v1.2", "news/index.md": "news", "index.yml": "/", "news/index.fr.md": "news/index.fr",
	} {
		if got := site.PathID(path); got != want {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
}

func TestARuleOnAnOriginalTakesInItsTranslations(t *testing.T) {
	for _, c := range []struct {
		path, scope content.Path
		want        bool
	}{
		{"a/b.de.md", "", true},
		{"a/b.de.md", "a", true},
		{"a/b.de.md", "a/b.md", true},
		{"a/b.de.md", "a/b.de.md", true},
		{"a/b.md", "a/b.de.md", false},
		{"a/b.fr.md", "a/b.md", false},
		{"ab/c.md", "a", false},
	} {
		if got := site.Within(c.path, c.scope); got != c.want {
			t.Errorf("%q within %q: got %v", c.path, c.scope, got)
		}
	}
}

func TestEveryUsualPathOfAPagesRecordIsOne(t *testing.T) {
	paths := site.PageRecordPaths("a")
	if want := []content.Path{"a/index.yaml", "a/index.yml", "a/index.md"}; !slices.Equal(paths, want) {
		t.Errorf("got %q", paths)
	}
	for _, path := range paths {
		if !site.IsMainPageRecord(path) {
			t.Errorf("%s is not the main record of its page", path)
		}
	}
}

func TestTheNameChoosesTheSizeLimit(t *testing.T) {
	limits := content.Limits{Record: 1, Asset: 2}
	for path, want := range map[content.Path]string{
		"a.md":      "the file is larger than the record limit of 1 bytes",
		"a.png":     "the file is larger than the asset limit of 2 bytes",
		"stet.yaml": "the file is larger than the asset limit of 2 bytes",
	} {
		if got := site.SizeLimit(path, limits).TooLarge(path); got.Message != want || got.Path != path {
			t.Errorf("%s: got %+v", path, got)
		}
	}
}

func TestTheFingerprintFollowsTheOptions(t *testing.T) {
	of := func(languages ...content.Lang) string { return New(Options{Languages: languages}).Fingerprint() }
	if of() != Default().Fingerprint() || of("en", "de") == of("de", "en") || of("en") == of() {
		t.Error("the fingerprint does not tell schemes apart")
	}
}
