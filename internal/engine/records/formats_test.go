package records_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/versions"
)

const plainPolicy = "format: 1\nusers: {admin: {admin: true}}\n"

func TestANewRecordIsWrittenLikeItsSiblings(t *testing.T) {
	s := testsite.New(t, testsite.Files{
		"stet.yaml":            plainPolicy + "content: {id: false}\n",
		"posts/first/index.md": "+++\ntitle = 'First'\n+++\n",
		"notes/a.md":           "No fields.\n",
		"notes/b.md":           "{\n  \"title\": \"B\"\n}\n",
		"data/a.json":          "{\n\t\"title\": \"A\"\n}\n",
	})
	for _, c := range []struct {
		typed request.Selector
		path  content.Path
		want  string
	}{
		{"posts/second/index.md", "posts/second/index.md", "+++\ntitle = \"New\"\n+++\n"},
		{"notes/c.md", "notes/c.md", "{\n  \"title\": \"New\"\n}\n"},
		{"data/b", "data/b.json", "{\n\t\"title\": \"New\"\n}\n"},
		{"data/c.toml", "data/c.toml", "title = \"New\"\n"},
	} {
		_, err := records.New(t.Context(), testsite.Admin(s), records.NewRequest{Scope: spring, Path: c.typed, Set: []request.Assignment{"title=New"}})
		testsite.Check(t, err)
		_, err = publish.Run(t.Context(), testsite.Admin(s), publish.Request{Scope: spring})
		testsite.Check(t, err)
		if got := testsite.Live(t, s, c.path); got != c.want {
			t.Errorf("%s: got %q", c.typed, got)
		}
	}
}

func TestWithoutTheContentKeyOtherFormatsStayAssets(t *testing.T) {
	pages := testsite.Files{
		"toml.md":  "+++\na = 1\n+++\n",
		"json.md":  "{\n\"a\": 1\n}\n",
		"late.md":  "\n---\na: 1\n---\n",
		"named.md": "---js\nconst a = 1\n---\n",
	}
	s := testsite.New(t, pages)
	for path := range pages {
		_, err := set(request.Selector(path), "a=2")(t.Context(), testsite.Admin(s))
		if err == nil || !strings.Contains(err.Error(), "front matter is not read") {
			t.Errorf("%s: got %v", path, err)
		}
	}

	testsite.Save(t, s, "toml.md", "+++\na = 2\n+++\n")
	diff, err := versions.Diff(t.Context(), testsite.Admin(s), versions.DiffRequest{Scope: spring})
	testsite.Check(t, err)
	if edits := diff.Changes[0].Edits; len(edits) != 1 || edits[0].Field != "" {
		t.Errorf("an asset's diff is %+v, want its text", edits)
	}
}

func TestAPageWhoseFrontMatterIsNotReadCanMove(t *testing.T) {
	const page = "---js\nconst a = 1\n---\nText\n"
	s := testsite.New(t, testsite.Files{"stet.yaml": plainPolicy + "content: {}\n", "a.md": page})
	_, err := move("a.md", "b.md")(t.Context(), testsite.Admin(s))
	testsite.Check(t, err)
	_, err = publish.Run(t.Context(), testsite.Admin(s), publish.Request{Scope: spring})
	testsite.Check(t, err)
	if got := testsite.Live(t, s, "b.md"); got != page {
		t.Errorf("got %q", got)
	}
}
