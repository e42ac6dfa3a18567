package detect_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/check"
	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/internal/engine/detect"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/index"
)

// withPages adds a page at each of the paths, which are parted by spaces.
func withPages(files fixture.Files, paths string) fixture.Files {
	for path := range strings.FieldsSeq(paths) {
		files[content.Path(path)] = "---\ntitle: A page\n---\nText.\n"
	}
	return files
}

func viewOf(t *testing.T, files fixture.Files) (*fixture.Repo, *index.View) {
	t.Helper()
	files[content.PolicyPath] = string(policy.Starter())
	r := fixture.New(t)
	return r, r.Live(files)
}

// brief leaves out a proposal's comments and indentation.
func brief(yaml string) string {
	var lines []string
	for line := range strings.Lines(regexp.MustCompile(`#.*`).ReplaceAllString(yaml, "")) {
		if line = strings.TrimSpace(line); line != "" && line != "content:" && line != "translations:" {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

func TestGeneratorsAreRecognisedWithTheirLayouts(t *testing.T) {
	tests := []struct {
		name         string
		files        fixture.Files
		pages        string
		generator    string
		translations int
		want         string
	}{
		{
			name: "Hugo with settings for each language, a folder that none names, and strings",
			files: fixture.Files{
				"config/_default/hugo.toml":            "baseURL = 'https://example.org'\nDefaultContentLanguage = 'en'\n",
				"config/_default/languages.en.toml":    "contentDir = 'content/en'\n",
				"config/_default/languages.pt-br.toml": "contentDir = 'content/pt-BR'\n",
				"config/_default/menu.sr-sp.toml":      "x = 1\n",
				"i18n/en.toml":                         "[home]\nother = 'Home'\n",
				"i18n/pt-br.toml":                      "[home]\nother = 'Casa'\n",
			},
			pages:     "content/en/_index.md content/en/a.md content/pt-BR/a.markdown content/uk/only.md content/fil/a.md content/shared/a.md",
			generator: "Hugo", translations: 4,
			want: `languages: [en, fil, pt-br, uk]
				roots: [content, i18n]
				pages: [_index, index]
				- {original: content/en, translation: "content/{lang}"}
				- {original: i18n/en.toml, translation: "i18n/{lang}.toml"}
				needs_original: false`,
		},
		{
			name: "Hugo with module mounts, and the original as a fallback",
			files: fixture.Files{
				"config/_default/hugo.yaml":      "title: T\n",
				"config/_default/languages.yaml": "en: {}\nja: {}\nzh: {}\n",
				"config/_default/module.yaml": `mounts:
- {source: content/en, target: content, lang: en}
- {source: content/ja, target: content, sites: {matrix: {languages: [ja]}}}
- {source: content/zh-cn, target: content, lang: zh}
- {source: content/en/docs, target: content/docs, lang: ja}
- {source: node_modules/x/docs, target: content/x}
`,
				"i18n/en/en.toml": "a = 1\n", "i18n/ja/ja.toml": "a = 2\n",
			},
			pages:     "content/en/docs/_index.html content/ja/docs/_index.md content/zh-cn/docs/_index.md",
			generator: "Hugo", translations: 3,
			want: `languages: [en, ja, zh]
				roots: [content, i18n]
				pages: [_index, index]
				- {original: content/en, translation: "content/{lang}"}
				- {original: content/en, translation: content/zh-cn, lang: zh}
				- {original: i18n/en/en.toml, translation: i18n/ja/ja.toml, lang: ja}
				needs_original: false`,
		},
		{
			name: "Hugo in a folder, with suffixes, German first and IDs that repeat",
			files: fixture.Files{
				"site/config.toml":  "baseURL = '/'\ndefaultContentLanguage = 'de'\n[languages.de]\n[languages.en]\n",
				"site/content/x.md": "+++\nid = 1\n+++\n", "site/content/y.md": "+++\nid = 1\n+++\n",
			},
			pages:     "README.md site/content/a.de.md site/content/a.en.md site/content/a.fr.md site/content/node.js.md site/content/node.md",
			generator: "Hugo", translations: 2,
			want: `languages: [de, en, fr]
				roots: [site/content]
				pages: [_index, index]
				id: false
				needs_original: false`,
		},
		{
			name:      "Hugo with folders named in words",
			files:     fixture.Files{"hugo.yaml": "languages:\n  en: {contentDir: content/english}\n  fr: {contentDir: content/french}\n"},
			pages:     "content/english/a.md content/french/a.md",
			generator: "Hugo", translations: 1,
			want: `languages: [en, fr]
				roots: [content]
				pages: [_index, index]
				- {original: content/english, translation: content/french, lang: fr}
				needs_original: false`,
		},
		{
			name:      "Hugo with sections that are named like languages",
			files:     fixture.Files{"hugo.toml": "title = 'T'\n"},
			pages:     "content/_index.md content/a.md content/hr/_index.md content/hr/pay.md content/it/_index.md content/api/a.md",
			generator: "Hugo",
			want: `roots: [content]
				pages: [_index, index]`,
		},
		{
			name: "Jekyll with a plugin's languages",
			files: fixture.Files{
				"_config.yml":  "languages: [en, de]\ndefault_lang: en\n",
				"search.json":  "---\n---\n[{% for post in site.posts %}{% endfor %}]\n",
				"_data/x.json": "{}\n", "_data/en/words.yml": "a: A\n", "_data/de/words.yml": "a: B\n",
				"_includes/head.html": "<head></head>\n",
			},
			pages:     "index.html about.markdown de/about.md _posts/2026-01-01-a.md _posts/de/2026-01-01-a.md",
			generator: "Jekyll", translations: 3,
			want: `languages: [en, de]
				formats: [yaml, markdown, mdx, html]
				pages: [index]
				id: false
				- {original: /, translation: "{lang}"}
				- {original: _posts, translation: "_posts/{lang}"}
				- {original: _data/en, translation: "_data/{lang}"}
				needs_original: false`,
		},
		{
			name:      "Jekyll with a folder for each language, which no setting names",
			files:     fixture.Files{"_config.yml": "lang: en-US\n"},
			pages:     "index.html en/index.md en/news/_posts/a.md zh_cn/index.md zh_cn/news/_posts/a.md bg/index.md",
			generator: "Jekyll", translations: 3,
			want: `languages: [en, bg, zh_cn]
				formats: [yaml, markdown, mdx, html]
				pages: [index]
				id: false
				- {original: en, translation: "{lang}"}
				needs_original: false`,
		},
		{
			name: "Docusaurus with its docs beside it, versions and a second set of docs",
			files: fixture.Files{
				"website/docusaurus.config.ts": "export default {i18n: {defaultLocale: 'en', locales: ['en', 'fr']},\n" +
					"docs: {path: '../docs'}, plugins: [['docs', {id: 'team', path: 'community'}]]}\n",
				"website/i18n/fr/code.json": "{}\n",
			},
			pages: `docs/a.mdx website/blog/b.md website/community/c.md website/versioned_docs/version-1/a.md
				website/i18n/fr/docusaurus-plugin-content-docs/current/a.md
				website/i18n/fr/docusaurus-plugin-content-docs/version-1/a.md
				website/i18n/fr/docusaurus-plugin-content-docs-team/current/c.md`,
			generator: "Docusaurus", translations: 3,
			want: `languages: [en, fr]
				roots: [docs, website/blog, website/community, website/i18n, website/versioned_docs]
				pages: [index, README]
				id: false
				- {original: docs, translation: "website/i18n/{lang}/docusaurus-plugin-content-docs/current"}
				- {original: website/blog, translation: "website/i18n/{lang}/docusaurus-plugin-content-blog"}
				- {original: website/versioned_docs/version-1, translation: "website/i18n/{lang}/docusaurus-plugin-content-docs/version-1"}
				- {original: website/community, translation: "website/i18n/{lang}/docusaurus-plugin-content-docs-team/current"}
				needs_original: false`,
		},
		{
			name: "MkDocs with the i18n plugin's folders, and Python in its settings",
			files: fixture.Files{"mkdocs.yml": `site_name: !ENV [NAME, T]
docs_dir: pages
markdown_extensions:
  - emoji: {index: !!python/name:material.emoji.index }
  - fence:
      format: !!python/name:fences.code
plugins:
  - search
  - i18n:
      docs_structure: folder
      languages: [{locale: en}, {locale: fr, default: true}]
`, "pages/fr/bare.md": "# No front matter\n"},
			pages:     "pages/fr/index.md pages/en/bare.md",
			generator: "MkDocs", translations: 1,
			want: `languages: [fr, en]
				roots: [pages]
				pages: [index, README]
				- {original: pages/fr, translation: "pages/{lang}"}
				needs_original: false`,
		},
		{
			name:      "MkDocs with settings in each language's folder",
			files:     fixture.Files{"docs/en/mkdocs.yml": "site_name: T\n", "docs/de/mkdocs.yml": "INHERIT: ../en/mkdocs.yml\n"},
			pages:     "docs/en/docs/index.md docs/de/docs/index.md docs/zh-hant/docs/index.md",
			generator: "MkDocs", translations: 2,
			want: `languages: [en, de, zh-hant]
				roots: [docs/en/docs]
				pages: [index, README]
				- {original: docs/en/docs, translation: "docs/{lang}/docs"}
				needs_original: false`,
		},
		{
			name:      "Zola with suffixes",
			files:     fixture.Files{"config.toml": "base_url = '/'\ndefault_language = 'fr'\n[languages.no]\ntitle = 'T'\n"},
			pages:     "content/_index.md content/_index.no.md",
			generator: "Zola", translations: 1,
			want: `languages: [fr, "no"]
				roots: [content]
				pages: [_index, index]
				needs_original: false`,
		},
		{
			name: "Eleventy with its folders in a script",
			files: fixture.Files{
				".eleventy.js":     "// input: 'old'\nreturn {dir: {input: './src/', data: '../data'}}\n",
				"data/people.json": "[]\n",
			},
			pages:     "old/a.md src/en/a.md src/es/a.md",
			generator: "Eleventy", translations: 1,
			want: `languages: [en, es]
				roots: [src, data]
				pages: [index]
				- {original: src/en, translation: "src/{lang}"}
				needs_original: false`,
		},
		{
			name: "Starlight with Chinese at the root",
			files: fixture.Files{"astro.config.mjs": "import starlight from '@astrojs/starlight';\n" +
				"starlight({locales: {root: {label: 'Z', lang: 'zh-CN'}, en: {label: 'E'}}})\n"},
			pages:     "src/content/docs/index.mdx src/content/docs/en/index.mdx",
			generator: "Astro with Starlight", translations: 1,
			want: `languages: [zh-CN, en]
				roots: [src/content]
				pages: [index]
				id: false
				- {original: src/content/docs, translation: "src/content/docs/{lang}"}
				needs_original: false`,
		},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			r, source := viewOf(t, withPages(tt.files, tt.pages))
			p, err := detect.Generator(t.Context(), r.Batch, source.Hash, source.Limits)
			if err != nil || p == nil {
				t.Fatalf("got %v, %v", p, err)
			}
			if diff := cmp.Diff(brief(tt.want), brief(p.YAML())); diff != "" || p.Generator != tt.generator {
				t.Errorf("found %s (-want +got):\n%s", p.Generator, diff)
			}
			rules, err := policy.Parse(p.Policy())
			if err != nil {
				t.Fatal(err)
			}
			view := source.Under(t.Context(), rules)
			if got := detect.Summarize(p.Generator, view).Translations; got != tt.translations {
				t.Errorf("%d translations, want %d", got, tt.translations)
			}
			if faults, warnings := (check.Checker{Schemas: new(check.Schemas)}).All(t.Context(), view); len(faults)+len(warnings) > 0 {
				t.Errorf("the import would warn: %v %v", faults, warnings)
			}
		})
	}
}

func TestOtherSourcesAreNotRecognised(t *testing.T) {
	documented := withPages(fixture.Files{"docs/mkdocs.yml": "site_name: T\n"}, "docs/docs/index.md")
	for i := range 30 {
		documented[content.Path(fmt.Sprintf("rules/%d.yaml", i))] = "a: 1\n"
	}
	for name, files := range map[string]fixture.Files{
		"plain content":                  withPages(fixture.Files{}, "content/_index.md content/de/_index.md"),
		"another program's config.toml":  withPages(fixture.Files{"config.toml": "port = 1\n"}, "content/a.md"),
		"a theme's sample":               withPages(fixture.Files{"themes/x/site/hugo.toml": ""}, "themes/x/site/content/a.md"),
		"a folder outside the source":    withPages(fixture.Files{"mkdocs.yml": "docs_dir: ../../etc\n"}, "etc/a.md"),
		"content with a manual about it": documented,
	} {
		r, source := viewOf(t, files)
		if p, err := detect.Generator(t.Context(), r.Batch, source.Hash, source.Limits); p != nil || err != nil {
			t.Errorf("%s: got %+v, %v", name, p, err)
		}
	}
}

func TestFieldsThatLookUniqueOrLikeReferencesAreSuggested(t *testing.T) {
	files := fixture.Files{"people/editor.yaml": "id: editor\n"}
	for _, name := range []string{"a", "b", "c"} {
		files[content.Path("static/img/"+name+".png")] = name
		files[content.Path("posts/"+name+".mdx")] = fmt.Sprintf(
			"---\ntitle: Post %[1]s\nslug: %[1]s\nlayout: post\nby: [{who: editor}]\ncover: /img/%[1]s.png\n---\n", name)
	}
	r, source := viewOf(t, files)
	suggestion, err := detect.Suggest(t.Context(), r.Batch, source)
	if err != nil {
		t.Fatal(err)
	}
	want := `# types:
#   posts:
#     match: "posts/**"
#     unique: [slug]
#     references: [by.who, {field: cover, by: path, root: static}]
`
	if !strings.HasSuffix(suggestion.Policy, want) || suggestion.Found.Records != 4 {
		t.Errorf("got %+v:\n%s", suggestion.Found, suggestion.Policy)
	}
}
