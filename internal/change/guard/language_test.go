package guard_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/dev/fixture"
)

func TestATranslationIsJudgedAtBothItsPaths(t *testing.T) {
	const open = "a: 1\n"
	view := fixture.New(t).Live(fixture.Files{
		"stet.yaml": `format: 1
languages: [en, de, fr]
content:
  needs_original: false
  translations: [{original: site/en, translation: "site/{lang}"}, {original: docs, translation: "docs/{lang}"}]
users: {admin: {admin: true}, editor: {}, translator: {}, counsel: {}, former: {}}
grants:
  - {to: editor, allow: [read], path: /site/en}
  - {to: editor, allow: [read], path: /docs}
  - {to: translator, allow: [read], path: /site/de}
`,
		"site/en/a.yaml":         open,
		"site/de/a.yaml":         open,
		"site/en/hr/index.yaml":  closedPage,
		"site/de/hr/index.yaml":  "_access: {inherit: false, grants: [{to: former, allow: [read]}]}\n",
		"site/en/law/index.yaml": closedPage,
		"site/de/own/index.yaml": closedPage,
		"site/en/ads/index.yaml": open,
		"site/de/ads/index.yaml": closedPage,
		"site/en/new/index.yaml": open,
		"site/de/new/index.yaml": "_access: {grants: [{to: former, allow: [read]}]}\n",
		"docs/a.yaml":            open,
		"docs/fr/index.yaml":     closedPage,
	})
	for path, want := range map[content.Path]string{
		"site/en/a.yaml":         "editor",
		"site/de/a.yaml":         "editor translator",
		"site/fr/a.yaml":         "editor",
		"site/de/hr/pay.yaml":    "counsel", // and the translation's copy of _access grants nothing
		"site/de/hr/pay.pdf":     "counsel",
		"site/de/law/new.yaml":   "counsel", // although site/de/law is not there yet
		"site/de/own/index.yaml": "counsel",
		"site/de/ads/index.yaml": "counsel",
		"site/en/ads/index.yaml": "editor",
		"site/de/new/index.yaml": "editor translator",
		"docs/de/a.yaml":         "editor",
		"docs/fr/a.yaml":         "counsel",
	} {
		var readers []string
		for _, user := range []content.User{"editor", "translator", "counsel", "former"} {
			g := guard.New(view, user)
			allowed := g.Allows(acl.Read, path)
			if allowed {
				readers = append(readers, string(user))
			}
			if why := g.Explain(acl.Read, path, "spring"); why.Allowed != allowed {
				t.Errorf("%s at %s: allowed is %t, but %s", user, path, allowed, why.Reason)
			}
		}
		if got := strings.Join(readers, " "); got != want {
			t.Errorf("%s is read by %q, want %q", path, got, want)
		}
	}
}
