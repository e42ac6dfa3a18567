package detect

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/internal/rules/policy"
)

// maxLayoutDepth is how far below a root the folder that holds the language
// folders may be, as src/content/blog is below src.
const maxLayoutDepth = 2

// A survey gathers a site's languages and the places of its translations.
type survey struct {
	*tree
	site      *site
	languages []content.Lang // the default first
	layouts   []naming.Layout
}

// findLanguages returns a site's languages and layouts, or none if it has just one language.
func findLanguages(t *tree, s *site) ([]content.Lang, []naming.Layout) {
	v := &survey{tree: t, site: s, languages: []content.Lang{s.likelyDefault()}}
	for _, lang := range s.declared {
		v.addLanguage(string(lang))
	}
	for _, l := range s.layouts {
		v.addLayout(l)
	}
	for _, root := range s.prose {
		v.findSiblings(root)
		for _, folder := range append([]content.Path{root}, t.foldersBelow(root, maxLayoutDepth)...) {
			v.findFolders(folder)
		}
	}
	v.findSuffixes()
	if len(v.languages) == 1 {
		return nil, nil
	}
	for _, root := range s.data {
		for _, folder := range append([]content.Path{root}, t.foldersBelow(root, maxLayoutDepth)...) {
			v.findDataLayouts(folder)
		}
	}
	slices.Sort(v.languages[1:])
	return v.languages, v.layouts
}

// likelyDefault returns the default language as far as the settings tell.
func (s *site) likelyDefault() content.Lang {
	if policy.IsLanguageCode(string(s.defaultLang)) {
		return s.defaultLang
	}
	for _, lang := range s.declared {
		if policy.IsLanguageCode(string(lang)) && !slices.Contains(s.declared, "en") {
			return lang
		}
	}
	return "en"
}

func (v *survey) isDefault(tag string) bool { return strings.EqualFold(tag, string(v.languages[0])) }

func (v *survey) isKnown(tag string) bool { return v.spelled(tag) != "" }

func (v *survey) addLanguage(tag string) {
	if policy.IsLanguageCode(tag) && !v.isKnown(tag) {
		v.languages = append(v.languages, content.Lang(tag))
	}
}

func (v *survey) addLayout(l naming.Layout) {
	taken := slices.ContainsFunc(v.layouts, func(other naming.Layout) bool { return other.Translation == l.Translation })
	// A policy cannot name a path that looks like a pattern.
	isPlain := !strings.Contains(string(l.Original+l.Translation), "*") && !strings.Contains(string(l.Original), naming.LangPlaceholder)
	hasLanguage := l.Lang == "" || slices.Contains(v.languages[1:], l.Lang)
	if !taken && isPlain && hasLanguage {
		v.layouts = append(v.layouts, l)
	}
}

// isTranslated reports whether a folder is in one of the language folders that have been found.
func (v *survey) isTranslated(folder content.Path) bool {
	_, ok := naming.New(naming.Options{Languages: v.languages, Content: &naming.Content{Layouts: v.layouts}}).BranchOf(folder)
	return ok
}

// isTag reports whether a name is the tag of a real language, such as de, pt-BR or zh_Hans.
func isTag(name string) bool {
	base, rest, _ := strings.Cut(strings.ReplaceAll(name, "_", "-"), "-")
	if len(base) < 2 || len(base) > 3 || strings.Count(rest, "-") > 1 {
		return false
	}
	// A word such as in my-project would pass for a variant.
	const longestSubtag = 4
	for subtag := range strings.SplitSeq(rest, "-") {
		if len(subtag) > longestSubtag {
			return false
		}
	}
	_, err := language.Parse(name)
	return err == nil
}

// hasShortBase reports whether a tag starts with a code of two letters. Most words
// of three letters, such as api and css, are the code of some language.
func hasShortBase(tag string) bool { return len(tag) == 2 || strings.IndexAny(tag, "-_") == 2 }

// findSiblings finds the language folders beside a root that is itself in one, as docs/en/pages is.
func (v *survey) findSiblings(root content.Path) {
	for folder := root; folder != ""; folder = folder.Dir() {
		if !v.isDefault(folder.Name()) {
			continue
		}
		inner := string(root.Rebase(folder, ""))
		layout := naming.Layout{Original: root, Translation: folder.Dir().Join(naming.LangPlaceholder).Join(inner)}
		for _, sibling := range v.subfolders[folder.Dir()] {
			if sibling != folder && v.isLanguageFolder(sibling.Name(), sibling.Join(inner), root, true) {
				v.addLanguage(sibling.Name())
				v.addLayout(layout)
			}
		}
		return
	}
}

// findFolders finds the language folders in parent. The original is one of them, or else parent itself.
func (v *survey) findFolders(parent content.Path) {
	var candidates []content.Path
	for _, folder := range v.subfolders[parent] {
		if v.isKnown(folder.Name()) || isTag(folder.Name()) {
			candidates = append(candidates, folder)
		}
	}
	if len(candidates) == 0 || v.isTranslated(parent) {
		return
	}
	original := v.originalAmong(parent, candidates)
	for _, folder := range candidates {
		if folder != original && v.isLanguageFolder(folder.Name(), folder, original, original != parent) {
			v.adoptDefault(original, parent)
			v.addLanguage(folder.Name())
			v.addLayout(naming.Layout{Original: original, Translation: parent.Join(naming.LangPlaceholder)})
		}
	}
}

// originalAmong returns the folder of the default language's pages, which is parent if they have none.
func (v *survey) originalAmong(parent content.Path, candidates []content.Path) content.Path {
	// The settings may say en-US for a folder named en.
	base, _, _ := strings.Cut(strings.ReplaceAll(string(v.languages[0]), "_", "-"), "-")
	own := parent
	for _, folder := range candidates {
		if v.isDefault(folder.Name()) {
			own = folder
			break
		}
		if strings.EqualFold(folder.Name(), base) && len(v.layouts) == 0 {
			own = folder
		}
	}
	sharedWith := func(original content.Path) (count int) {
		for _, folder := range candidates {
			if folder != own {
				count += compare(v.pagesIn(folder), v.pagesIn(original)).shared
			}
		}
		return count
	}
	if len(v.pagesIn(own)) == 0 || sharedWith(parent) > sharedWith(own) {
		return parent
	}
	return own
}

// adoptDefault spells the default language as its folder does, if that is another tag.
func (v *survey) adoptDefault(original, parent content.Path) {
	if original != parent && !v.isKnown(original.Name()) {
		v.languages[0] = content.Lang(original.Name())
	}
}

// isLanguageFolder reports whether a folder that is named by tag holds translations of
// original. besideOriginal says that the original is in a language folder as well.
func (v *survey) isLanguageFolder(tag string, folder, original content.Path, besideOriginal bool) bool {
	pages := v.pagesIn(folder)
	if len(pages) == 0 || v.isDefault(tag) || v.isTranslated(folder) {
		return false
	}
	overlap := compare(pages, v.pagesIn(original))
	if v.isKnown(tag) {
		// Deep in a site, hr and it may be departments, although they are languages too.
		return besideOriginal || overlap.shared > 0 || slices.Contains(v.site.prose, original)
	}
	if !isTag(tag) {
		return false
	}
	if besideOriginal && hasShortBase(tag) {
		return true
	}
	if overlap.shared > 0 && hasShortBase(tag) && v.mentions(tag) {
		return true
	}
	return overlap.looksTranslated(besideOriginal || hasShortBase(tag))
}

// mentions reports whether the site's script has a tag as a text or as the name of a property.
func (v *survey) mentions(tag string) bool {
	quoted := regexp.QuoteMeta(tag)
	return regexp.MustCompile(`(?i)['"]` + quoted + `['"]|\b` + quoted + `\s*:\s*\{`).MatchString(v.site.script)
}

// An overlap is how far the pages of one folder have the paths of another's.
type overlap struct {
	shared int
	// These leave out the folder's own page, which any two sections have in common.
	inner, innerShared int
}

func compare(pages, original pageSet) overlap {
	var o overlap
	for page := range pages {
		isInner := !slices.Contains([]content.Path{"index", "_index", "README"}, page)
		if isInner {
			o.inner++
		}
		if !original[page] {
			continue
		}
		o.shared++
		if isInner {
			o.innerShared++
		}
	}
	return o
}

// looksTranslated reports whether most pages have an original. An unlikely tag needs more of them.
func (o overlap) looksTranslated(likelyTag bool) bool {
	least := 3
	if likelyTag {
		least = 1
	}
	return o.innerShared >= least && 2*o.innerShared >= o.inner
}

// findSuffixes finds the languages of names such as about.de.md, where about is there in the default language.
func (v *survey) findSuffixes() {
	for _, root := range v.site.prose {
		pages := v.pagesIn(root)
		for _, path := range v.under(root) {
			page := withoutExt(path.Rebase(root, ""))
			tag := strings.TrimPrefix(page.Ext(), ".")
			if !isProse(path) || !hasShortBase(tag) || v.isKnown(tag) {
				continue
			}
			plain := withoutExt(page)
			hasOriginal := pages[plain] || pages[plain+"."+content.Path(v.languages[0])]
			if hasOriginal && isTag(tag) {
				v.addLanguage(tag)
			}
		}
	}
}

// findDataLayouts finds the data files and folders in parent that are named by the site's languages.
func (v *survey) findDataLayouts(parent content.Path) {
	if v.isTranslated(parent) {
		return
	}
	isOther := func(tag string) bool { return v.isKnown(tag) && !v.isDefault(tag) }

	files := slices.DeleteFunc(v.filesIn(parent), func(path content.Path) bool { return !isData(path) })
	for _, original := range files {
		translates := func(path content.Path) bool { return isOther(stem(path)) && path.Ext() == original.Ext() }
		if v.isDefault(stem(original)) && slices.ContainsFunc(files, translates) {
			v.addLayout(naming.Layout{Original: original, Translation: parent.Join(naming.LangPlaceholder + original.Ext())})
		}
	}

	folders := v.subfolders[parent]
	at := slices.IndexFunc(folders, func(folder content.Path) bool { return v.isDefault(folder.Name()) })
	if at < 0 {
		return
	}
	original := folders[at]
	for _, folder := range folders {
		if !isOther(folder.Name()) {
			continue
		}
		// In i18n/de/de.toml the tag stands twice, which takes a layout for each language.
		ownFile := v.first(folder, []string{folder.Name()}, dataExtensions)
		originalFile := original.Join(original.Name() + ownFile.Ext())
		if ownFile != "" && v.isFile(originalFile) {
			v.addLayout(naming.Layout{Original: originalFile, Translation: ownFile, Lang: v.spelled(folder.Name())})
			continue
		}
		if compare(stemsOf(v.under(folder), folder, isData), stemsOf(v.under(original), original, isData)).shared > 0 {
			v.addLayout(naming.Layout{Original: original, Translation: parent.Join(naming.LangPlaceholder)})
		}
	}
}

// spelled returns the site's language that a tag stands for, or "".
func (v *survey) spelled(tag string) content.Lang {
	for _, lang := range v.languages {
		if strings.EqualFold(string(lang), tag) {
			return lang
		}
	}
	return ""
}
