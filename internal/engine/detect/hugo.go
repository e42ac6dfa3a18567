package detect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/naming"
)

// hugoSettings are spread over a file beside the content and those in config/_default.
type hugoSettings struct {
	main      []setting // the files that may hold any key, the strongest first
	languages []entry   // one language may have several
	mounts    []setting
}

func (h hugoSettings) get(key string) setting {
	for _, file := range h.main {
		if found := file.get(key); found.present() {
			return found
		}
	}
	return setting{}
}

func readHugoSettings(t *tree, dir content.Path) hugoSettings {
	var h hugoSettings
	for _, path := range t.filesIn(dir.Join("config/_default")) {
		// A file is named after the key that it holds, and perhaps a language: languages.de.toml.
		key, lang, _ := strings.Cut(stem(path), ".")
		file := t.settings(path)
		// Newer versions let a file repeat its key at the top.
		if inner := file.get(key); inner.present() && len(file.entries()) == 1 {
			file = inner
		}
		switch {
		case !isData(path):
		case lang != "" && slices.Contains([]string{"languages", "language", "hugo", "config"}, key):
			h.languages = append(h.languages, entry{lang, file})
		case key == "languages":
			h.languages = append(h.languages, file.entries()...)
		case key == "module":
			h.mounts = append(h.mounts, file.get("mounts").items()...)
		case key == "hugo" || key == "config":
			h.main = append(h.main, file)
		}
	}
	h.main = append(h.main, t.settings(t.first(dir, []string{"hugo", "config"}, dataExtensions)))
	for _, file := range h.main {
		h.languages = append(h.languages, file.get("languages").entries()...)
		h.mounts = append(h.mounts, file.get("module", "mounts").items()...)
	}
	return h
}

// isHugo tells Hugo's config.toml from that of any other program.
func isHugo(t *tree, dir content.Path) bool {
	if t.first(dir, []string{"hugo"}, dataExtensions) != "" || t.isFolder(dir.Join("config/_default")) {
		return true
	}
	config := t.first(dir, []string{"config"}, dataExtensions)
	if config == "" {
		return false
	}
	hasKey := func(key string) bool { return t.settings(config).get(key).present() }
	hasFolder := func(name string) bool { return t.isFolder(dir.Join(name)) }
	return slices.ContainsFunc([]string{"baseURL", "languageCode", "defaultContentLanguage", "contentDir", "theme"}, hasKey) ||
		slices.ContainsFunc([]string{"archetypes", "layouts"}, hasFolder)
}

func hugo(t *tree, dir content.Path) *site {
	if !isHugo(t, dir) {
		return nil
	}
	h := readHugoSettings(t, dir)
	folder := func(key, usual string) content.Path { return resolve(dir, cmp.Or(h.get(key).text(), usual)) }
	s := &site{
		generator:   "Hugo",
		data:        []content.Path{folder("dataDir", "data"), folder("i18nDir", "i18n")},
		pageNames:   []string{"_index", "index"},
		defaultLang: h.get("defaultContentLanguage").lang(),
	}

	folders := map[string]content.Path{} // by the language's tag in lower case
	assign := func(lang string, folder content.Path) {
		if key := strings.ToLower(lang); folders[key] == "" {
			folders[key] = folder
		}
	}
	for _, language := range h.languages {
		s.declared = append(s.declared, content.Lang(language.key))
		if own := language.get("contentDir").text(); own != "" {
			assign(language.key, resolve(dir, own))
		}
	}
	if s.defaultLang == "" && len(s.declared) == 0 {
		s.defaultLang = "en"
	}
	for _, mount := range h.mounts {
		source, target := resolve(dir, mount.get("source").text()), resolve("", mount.get("target").text())
		lang := mountLanguage(mount)
		switch {
		case target == "content" && lang != "":
			assign(lang, source)
		case target.Within("content") && source != dir && lang == "":
			s.prose = append(s.prose, source)
		case target.Within("data") || target.Within("i18n"):
			s.data = append(s.data, source)
		}
	}

	original := cmp.Or(folders[strings.ToLower(string(s.likelyDefault()))], folder("contentDir", "content"))
	s.prose = append([]content.Path{original}, s.prose...)
	for _, lang := range s.declared {
		// A language that has the original's folder has no pages of its own, or names them by suffix.
		own := folders[strings.ToLower(string(lang))]
		if own != "" && !original.Within(own) && own.Validate() == nil {
			s.layouts = append(s.layouts, layoutOf(original, own, lang))
		}
	}
	return s
}

// mountLanguage returns the one language that a module mount is for, or "".
func mountLanguage(mount setting) string {
	if listed := mount.get("sites", "matrix", "languages").items(); len(listed) == 1 {
		return listed[0].text()
	}
	return mount.get("lang").text()
}

// layoutOf returns the layout that has original's translation into lang at folder.
// It is for every language if the folder is named by the tag.
func layoutOf(original, folder content.Path, lang content.Lang) naming.Layout {
	names := strings.Split(string(folder), "/")
	for i, name := range slices.Backward(names) {
		start := len(name) - len(lang)
		if start < 0 || !strings.EqualFold(name[start:], string(lang)) {
			continue
		}
		// The tag is the whole name or, as in content.de, its last word.
		if start == 0 || strings.ContainsRune("._-", rune(name[start-1])) {
			names[i] = name[:start] + naming.LangPlaceholder
			return naming.Layout{Original: original, Translation: content.Path(strings.Join(names, "/"))}
		}
	}
	return naming.Layout{Original: original, Translation: folder, Lang: lang}
}
