package server_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/workspace"
)

// An arrangement is one way to keep translations. Its tests name files as in "de:news/a.yaml".
type arrangement struct {
	name, content string
	path          func(lang, name string) string
}

var layouts = []arrangement{
	{"suffixes", "", func(lang, name string) string {
		if lang == "en" {
			return name
		}
		return strings.Replace(name, ".yaml", "."+lang+".yaml", 1)
	}},
	{"folders side by side", `content: {translations: [{original: site/en, translation: "site/{lang}"}]}`, func(lang, name string) string {
		return "site/" + lang + "/" + name
	}},
	{"folders in the original", `content: {translations: [{original: site, translation: "site/{lang}"}]}`, func(lang, name string) string {
		return strings.Replace("site/"+lang+"/"+name, "/en/", "/", 1)
	}},
}

const languagePolicy = `format: 1
languages: [en, de, fr]
users:
  admin: {admin: true}
  editor: {}
  reader: {}
  translator: {}
grants:
  - {to: anonymous, allow: [read], languages: [en, de]}
  - {to: everyone, allow: [read]}
  - {to: editor, allow: [create, edit, move, delete, publish]}
  - {to: translator, allow: [create, edit, publish], languages: de}
types:
  article: {match: "**/news/*.yaml"}
`

// A polyglot is a scene with content in three languages.
type polyglot struct {
	*scene
	layout arrangement
}

// inEachLayout runs a test on the same content in each layout, with more lines in its policy.
func inEachLayout(t *testing.T, morePolicy string, test func(*testing.T, polyglot)) {
	t.Parallel()
	for _, l := range layouts {
		t.Run(l.name, func(t *testing.T) {
			p := polyglot{layout: l}
			files := map[string]string{"stet.yaml": languagePolicy + l.content + "\n" + morePolicy}
			for name, text := range map[string]string{
				"en:news/a.yaml":       "id: a\ntitle: A\nseo: {title: Find A}\n",
				"de:news/a.yaml":       "title: A de\n",
				"fr:news/a.yaml":       "title: A fr\n",
				"en:news/b.yaml":       "id: b\ntitle: B\n",
				"en:news/c.yaml":       "id: c\ntitle: C\n",
				"de:news/c.yaml":       "title: C de\n",
				"en:board/index.yaml":  "id: board\ntitle: Secret\n_access: {inherit: false, grants: [{to: translator, allow: [read], languages: [de]}]}\n",
				"de:board/index.yaml":  "title: Secret de\n",
				"en:guides/index.yaml": "id: guides\ntitle: Guides\n",
				"de:guides/index.yaml": "title: Guides de\n",
			} {
				files[p.path(name)] = text
			}
			p.scene = sceneOn(t, servertest.Start(t, servertest.NewSite(t, files)))
			test(t, p)
		})
	}
}

func (p polyglot) path(name string) string {
	lang, rest, _ := strings.Cut(name, ":")
	return p.layout.path(lang, rest)
}

// command posts a request, in which «de:news/a.yaml» stands for that file's path.
func (p polyglot) command(status int, token, name, request string) answer {
	p.t.Helper()
	for strings.Contains(request, "«") {
		before, rest, _ := strings.Cut(request, "«")
		file, after, _ := strings.Cut(rest, "»")
		request = before + p.path(file) + after
	}
	return p.want(status, token, "POST /api/v1/commands/"+name, request)
}

func (p polyglot) setTitles(title string, names ...string) {
	p.t.Helper()
	for _, name := range names {
		p.command(200, p.editor, "set", `{"workspace": "spring", "record": "«`+name+`»", "set": ["title=`+title+`"]}`)
	}
}

// column returns the value that keys lead to in each item of a reply's list.
func (a answer) column(list string, keys ...any) (values []string) {
	items, _ := a.get(list).([]any)
	for i := range items {
		values = append(values, fmt.Sprint(a.get(append([]any{list, i}, keys...)...)))
	}
	return values
}

func (p polyglot) wantPaths(a answer, list string, names ...string) {
	p.t.Helper()
	var want []string
	for _, name := range names {
		want = append(want, p.path(name))
	}
	got := a.column(list, "path")
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		p.t.Errorf("%s: got %v, want %v", list, got, want)
	}
}

func TestALanguageLimitsEveryRequestAboutDrafts(t *testing.T) {
	inEachLayout(t, "", func(t *testing.T, p polyglot) {
		const german = `{"workspace": "spring", "lang": "DE"`
		p.setTitles("New", "en:news/a.yaml", "de:news/a.yaml", "fr:news/a.yaml", "de:guides/index.yaml")
		p.command(200, p.editor, "save", `{"workspace": "spring", "record": "«en:news/logo.svg»", "content": "aGk="}`)
		inGerman := []string{"de:news/a.yaml", "de:guides/index.yaml"}

		p.wantPaths(p.want(200, p.editor, "GET /api/v1/workspaces/spring?lang=de", ""), "changes", inGerman...)
		p.wantPaths(p.command(200, p.editor, "status", `{"workspace": "spring", "lang": "en"}`), "changes", "en:news/a.yaml", "en:news/logo.svg")
		p.wantPaths(p.command(200, p.editor, "diff", german+`, "records": ["«en:news»"]}`), "changes", "de:news/a.yaml")
		p.command(400, p.editor, "publish", `{"workspace": "spring", "lang": "it"}`)
		p.command(400, p.editor, "publish", `{"workspace": "spring", "lang": "en", "records": ["«de:news/a.yaml»"]}`)

		for _, step := range []string{`"submit"`, `"withdraw"`, `"schedule", "at": "+2h"`, `"withdraw"`, `"ready"`} {
			p.wantPaths(p.command(200, p.editor, "review", german+`, "step": `+step+`}`), "changes", inGerman...)
		}
		p.wantPaths(p.command(200, p.editor, "status", `{"lang": "de"}`), "ready", inGerman...)
		site := p.command(200, p.editor, "status", `{"lang": "fr"}`)
		p.wantPaths(site, "ready")
		if count := site.get("workspaces", 0, "changes"); count != 1.0 {
			t.Errorf("%v changes in French", count)
		}

		digest := p.command(200, p.editor, "diff", german+"}").get("digest")
		p.setTitles("Newer", "en:news/a.yaml")
		p.wantPaths(p.command(200, p.editor, "publish", fmt.Sprintf(`%s, "expect": %q}`, german, digest)), "changes", inGerman...)
		p.wantPaths(p.command(200, p.editor, "discard", `{"workspace": "spring", "lang": "fr", "all": true}`), "changes", "fr:news/a.yaml")
		p.wantPaths(p.command(200, p.editor, "status", `{"workspace": "spring"}`), "changes", "en:news/a.yaml", "en:news/logo.svg")
	})
}

func TestATranslationMovesWithItsOriginalButKeepsItsEditUnpublished(t *testing.T) {
	inEachLayout(t, "", func(t *testing.T, p polyglot) {
		p.command(200, p.editor, "mv", `{"workspace": "spring", "record": "a", "dest": "«en:news/z.yaml»"}`)
		p.setTitles("Neu", "de:news/z.yaml")
		p.command(200, p.editor, "publish", `{"workspace": "spring", "lang": "en"}`)
		live := p.want(200, p.editor, "GET /api/v1/records/a?lang=de", "")
		if live.get("path") != p.path("de:news/z.yaml") || live.get("fields", "title") != "A de" {
			t.Error(live.body)
		}
		p.wantPaths(p.command(200, p.editor, "publish", `{"workspace": "spring", "lang": "de"}`), "changes", "de:news/z.yaml")
		p.wantPaths(p.command(200, p.editor, "status", `{"workspace": "spring"}`), "changes")
	})
}

func TestGrantsAndStagesAreLimitedToTheirLanguages(t *testing.T) {
	inEachLayout(t, "stages: [{name: proof, languages: [de], reviewers: [reader]}]", func(t *testing.T, p polyglot) {
		translator := servertest.Token(t, p.Site, "translator")
		for request, status := range map[string]int{
			`set {"record": "a", "lang": "de", "set": ["title=Neu"]`: 200,
			`set {"record": "a", "lang": "fr", "set": ["title=Non"]`: 403,
			`set {"record": "a", "set": ["title=No"]`:                403,
			`translate {"record": "b", "to": "de"`:                   200,
			`translate {"record": "b", "to": "fr"`:                   403,
			`new {"path": "«en:news/d.yaml»"`:                        403,
			`show {"record": "«de:board/index.yaml»"`:                200,
			`show {"record": "«en:board/index.yaml»"`:                404,
		} {
			name, body, _ := strings.Cut(request, " ")
			p.command(status, translator, name, body+`, "workspace": "spring"}`)
		}
		p.want(401, "", "GET /api/v1/records/a?lang=fr", "")

		p.setTitles("New", "en:news/a.yaml")
		p.command(403, translator, "publish", `{"workspace": "spring", "lang": "en"}`)
		p.command(200, p.editor, "publish", `{"workspace": "spring", "lang": "en"}`)
		p.command(409, translator, "publish", `{"workspace": "spring"}`)
		p.command(200, translator, "review", `{"workspace": "spring", "step": "submit"}`)
		p.command(200, p.reader, "review", `{"workspace": "spring", "step": "approve"}`)
		p.wantPaths(p.command(200, translator, "publish", `{"workspace": "spring"}`), "changes", "de:news/a.yaml", "de:news/b.yaml")
	})
}

func TestTranslationsListsWhatIsMissingAndWhatIsBehind(t *testing.T) {
	inEachLayout(t, "", func(t *testing.T, p polyglot) {
		want := func(query string, lines ...string) {
			t.Helper()
			var result workspace.TranslationsResult
			if err := json.Unmarshal([]byte(p.want(200, p.editor, "GET /api/v1/translations?"+query, "").body), &result); err != nil {
				t.Fatal(err)
			}
			var got []string
			for _, tr := range result.Translations {
				line := strings.TrimSpace(fmt.Sprintf("%s %s %s %s", tr.Lang, tr.State, tr.ID, tr.Status))
				for _, e := range tr.Edits {
					line += fmt.Sprintf(", %s: %s to %s", e.Field, *e.Old, *e.New)
				}
				got = append(got, line)
			}
			if !slices.Equal(got, lines) {
				t.Errorf("%s: got %q, want %q", query, got, lines)
			}
		}
		publish := func() { p.command(200, p.editor, "publish", `{"workspace": "spring"}`) }
		want("", "de missing b", "fr missing guides", "fr missing b", "fr missing c")

		p.setTitles("Second", "en:news/a.yaml", "en:news/c.yaml", "de:news/c.yaml")
		want("lang=de", "de missing b")
		publish()
		p.command(200, p.editor, "mv", `{"workspace": "spring", "record": "a", "dest": "«en:news/a2.yaml»"}`)
		p.command(200, p.editor, "mv", `{"workspace": "spring", "record": "c", "dest": "«en:news/c2.yaml»"}`)
		publish()
		want("lang=de", "de outdated a, title: A to Second", "de missing b")

		p.setTitles("Zweiter", "de:news/a2.yaml")
		want("lang=de&workspace=spring&folder=a", "de outdated a draft, title: A to Second")
		publish()
		want("folder=a", "fr outdated a, title: A to Second")
		p.command(200, p.admin, "forget", `{"record": "a", "version": "1"}`)
		want("folder=a", "fr outdated a")
		p.want(400, p.editor, "GET /api/v1/translations?lang=en", "")
		p.want(401, "", "GET /api/v1/translations", "")
	})
}
