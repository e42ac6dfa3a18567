package detect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/naming"
)

// pluginPrefix starts the name of each plugin's folder under i18n/{lang}.
const pluginPrefix = "docusaurus-plugin-content-"

func docusaurus(t *tree, dir content.Path) *site {
	path := t.first(dir, []string{"docusaurus.config"}, scriptExtensions)
	if path == "" {
		return nil
	}
	script := t.script(path)
	i18n := dir.Join("i18n")
	s := &site{
		generator:   "Docusaurus",
		data:        []content.Path{i18n},
		pageNames:   []string{"index", "README"},
		ownsID:      true,
		defaultLang: content.Lang(cmp.Or(literal(script, property("defaultLocale")), "en")),
		declared:    listedLanguages(script),
	}
	for _, folder := range t.subfolders[i18n] {
		s.declared = append(s.declared, content.Lang(folder.Name()))
	}

	for _, folder := range t.subfolders[dir] {
		if strings.HasSuffix(folder.Name(), "versioned_docs") {
			s.data = append(s.data, folder) // as a root, it takes in later versions too
		}
	}

	for _, part := range docusaurusParts(t, dir, script) {
		if len(t.pagesIn(part.folder)) == 0 || slices.Contains(s.prose, part.folder) {
			continue
		}
		s.prose = append(s.prose, part.folder)
		inner := cmp.Or(part.translatedIn, findPluginFolder(t, i18n, part.folder))
		if inner != "" {
			s.layouts = append(s.layouts, naming.Layout{Original: part.folder, Translation: i18n.Join(naming.LangPlaceholder).Join(inner)})
		}
	}
	return s
}

// A docusaurusPart is a folder of pages that one plugin builds.
type docusaurusPart struct {
	folder       content.Path
	translatedIn string // the folder under i18n/{lang}, if the conventions say
}

func docusaurusParts(t *tree, dir content.Path, script string) []docusaurusPart {
	parts := []docusaurusPart{
		{dir.Join("docs"), pluginPrefix + "docs/current"},
		{dir.Join("blog"), pluginPrefix + "blog"},
		{dir.Join("src/pages"), pluginPrefix + "pages"},
	}
	if len(t.pagesIn(parts[0].folder)) == 0 {
		parts[0].folder = resolve(dir, "../docs") // where the first version of Docusaurus had them
	}
	for _, folder := range t.subfolders[dir] {
		// A further set of docs has its ID in front, as in api_versioned_docs.
		id, isVersions := strings.CutSuffix(folder.Name(), "versioned_docs")
		if !isVersions {
			continue
		}
		plugin := strings.TrimSuffix(pluginPrefix+"docs-"+strings.TrimSuffix(id, "_"), "-")
		for _, version := range t.subfolders[folder] {
			parts = append(parts, docusaurusPart{version, plugin + "/" + version.Name()})
		}
	}
	for _, name := range literals(script, property("path")) {
		// A path may also be that of a URL, or of the translations.
		folder := resolve(dir, name)
		if !dir.Within(folder) && !folder.Within(dir.Join("i18n")) {
			parts = append(parts, docusaurusPart{folder: folder})
		}
	}
	return parts
}

// findPluginFolder returns the folder under i18n/{lang} that most looks like a translation of original, or "".
func findPluginFolder(t *tree, i18n, original content.Path) string {
	best, most := "", 0
	for _, language := range t.subfolders[i18n] {
		for _, folder := range t.subfolders[language] {
			if strings.HasPrefix(folder.Name(), pluginPrefix+"docs") {
				folder = folder.Join("current")
			}
			if shared := compare(t.pagesIn(folder), t.pagesIn(original)).shared; shared > most {
				best, most = string(folder.Rebase(language, "")), shared
			}
		}
	}
	return best
}
