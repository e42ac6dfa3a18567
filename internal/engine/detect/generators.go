package detect

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
)

func zola(t *tree, dir content.Path) *site {
	config := t.settings(t.first(dir, []string{"zola", "config"}, []string{".toml"}))
	if !config.get("base_url").present() {
		return nil
	}
	return &site{
		generator:   "Zola",
		prose:       []content.Path{dir.Join("content")},
		data:        []content.Path{dir.Join("data")},
		pageNames:   []string{"_index", "index"},
		defaultLang: cmp.Or(config.get("default_language").lang(), "en"),
		declared:    config.get("languages").languages(),
	}
}

func jekyll(t *tree, dir content.Path) *site {
	path := t.first(dir, []string{"_config"}, []string{".yml", ".yaml", ".toml"})
	hasFolders := t.isFolder(dir.Join("_posts")) && t.isFolder(dir.Join("_layouts"))
	// Hexo has a _config.yml too, and keeps its posts one level down.
	isHexo := t.isFolder(dir.Join("scaffolds")) && t.isFolder(dir.Join("source/_posts"))
	if isHexo {
		return nil
	}
	if path == "" && !hasFolders {
		return nil
	}
	config := t.settings(path)
	source := resolve(dir, config.get("source").text())
	s := &site{
		generator: "Jekyll",
		prose:     []content.Path{source},
		data:      []content.Path{resolve(source, cmp.Or(config.get("data_dir").text(), "_data")), source.Join("_i18n")},
		pageNames: []string{"index"},
		ownsID:    true,
		// The plugins for languages share these keys.
		declared: config.get("languages").languages(),
	}
	s.defaultLang = cmp.Or(config.get("default_lang").lang(), cmp.Or(s.declared...), config.get("lang").lang(), config.get("locale").lang())
	return s
}

func mkdocs(t *tree, dir content.Path) *site {
	path := t.first(dir, []string{"mkdocs"}, []string{".yml", ".yaml"})
	if path == "" {
		return nil
	}
	config := t.settings(path)
	var i18n setting // the plugin mkdocs-static-i18n
	for _, plugin := range config.get("plugins").items() {
		i18n = cmp.Or(i18n, plugin.get("i18n"))
	}
	s := &site{
		generator:   "MkDocs",
		prose:       []content.Path{resolve(dir, cmp.Or(config.get("docs_dir").text(), "docs"))},
		pageNames:   []string{"index", "README"},
		defaultLang: cmp.Or(i18n.get("default_language").lang(), config.get("theme", "language").lang()),
		declared:    i18n.get("languages").languages(),
	}
	s.declared = slices.DeleteFunc(s.declared, func(lang content.Lang) bool { return lang == "default" })
	for _, language := range i18n.get("languages").items() {
		if language.get("default").text() == "true" {
			s.defaultLang = language.get("locale").lang()
		}
	}
	return s
}

func eleventy(t *tree, dir content.Path) *site {
	path := t.first(dir, []string{"eleventy.config", ".eleventy"}, scriptExtensions)
	// Eleventy needs no settings.
	manifest := t.settings(dir.Join("package.json"))
	isInstalled := manifest.get("dependencies", "@11ty/eleventy").present() || manifest.get("devDependencies", "@11ty/eleventy").present()
	if path == "" && !isInstalled {
		return nil
	}
	script := t.script(path)
	input := dir
	named := slices.Concat(literals(script, `setInputDirectory\(`), literals(script, property("input")))
	// A bundler's settings may have an input too, which is a file.
	for _, name := range named {
		if folder := resolve(dir, name); t.isFolder(folder) {
			input = folder
			break
		}
	}
	data := cmp.Or(literal(script, `setDataDirectory\(`), literal(script, property("data")), "_data")
	return &site{
		generator:   "Eleventy",
		prose:       []content.Path{input},
		data:        []content.Path{resolve(input, data)},
		pageNames:   []string{"index"},
		defaultLang: content.Lang(literal(script, property("defaultLanguage"))),
		script:      script,
	}
}

func astro(t *tree, dir content.Path) *site {
	path := t.first(dir, []string{"astro.config"}, scriptExtensions)
	if path == "" {
		return nil
	}
	script := t.script(path)
	src := resolve(dir, cmp.Or(literal(script, property("srcDir")), "src"))
	s := &site{
		generator: "Astro",
		prose:     []content.Path{src.Join("content")},
		data:      []content.Path{src.Join("content"), src.Join("data"), src.Join("i18n")},
		pageNames: []string{"index"},
		ownsID:    true,
		declared:  listedLanguages(script),
		script:    script,
	}
	if slices.Contains(literals(script, `\bfrom`), "@astrojs/starlight") {
		s.generator = "Astro with Starlight"
	}

	// A collection's loader may name any folder.
	collections := t.script(t.first(src, []string{"content.config", "content/config"}, scriptExtensions))
	others := []content.Path{src.Join("pages"), src.Join("data")}
	for _, base := range literals(collections, property("base")) {
		others = append(others, resolve(dir, base))
	}
	for _, folder := range others {
		if len(t.pagesIn(folder)) > 0 {
			s.prose = append(s.prose, folder)
		}
	}

	s.defaultLang = content.Lang(literal(script, property("defaultLocale")))
	if s.defaultLang == "" || s.defaultLang == "root" {
		s.defaultLang = content.Lang(literal(script, property("root")+`\s*\{[^}]*`+property("lang")))
	}
	return s
}
