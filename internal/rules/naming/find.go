package naming

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
)

// With the content key, a record's files are not known by one name each: the
// original may be about.md or about.en.md, a tag may be in any letter case, and
// about.de.md may translate about.mdx. The functions here ask which names exist.

// FindOriginal returns the file that path translates, among those for which
// exists is true. If there is none it is [Scheme.Original].
func (s *Scheme) FindOriginal(path content.Path, exists func(content.Path) bool) content.Path {
	usual, lang := s.Split(path)
	if lang == "" || s.content == nil {
		return usual
	}
	tag := string(s.languages[0])
	spellings := slices.Compact([]string{tag, strings.ToLower(tag), strings.ToUpper(tag)})
	for _, ext := range s.extensionsLike(usual) {
		plain := withoutExt(usual) + content.Path(ext)
		if exists(plain) {
			return plain
		}
		for _, spelling := range spellings {
			if tagged := withTag(plain, spelling); exists(tagged) {
				return tagged
			}
		}
	}
	return usual
}

// extensionsLike returns path's extension, and then the others that the same
// record may have in another language: those of its format or, for prose, of any prose.
func (s *recordRules) extensionsLike(path content.Path) []string {
	own, _ := record.FormatOf(path)
	extensions := []string{path.Ext()}
	for _, ext := range s.extensions {
		other, _ := record.FormatOf(content.Path(ext))
		bothProse := own.HasBody() && other.HasBody()
		alike := other == own || bothProse
		if alike && ext != path.Ext() {
			extensions = append(extensions, ext)
		}
	}
	return extensions
}

// FindTranslations returns the paths that may hold translations of original, in
// the order of the site's languages. The caller checks that each is a file, and
// that [Scheme.FindOriginal] leads back to original.
func (s *Scheme) FindTranslations(original content.Path, list Lister) []Translation {
	if s.content == nil {
		return s.Translations(original)
	}
	if len(s.otherLanguages()) == 0 || !s.MayBeRecord(original) {
		return nil
	}
	plain := s.Plain(original)
	places := []content.Path{plain}
	for _, b := range s.Branches(plain, list) {
		places = append(places, b.ToTranslation(plain))
	}

	var found []Translation
	for _, place := range places {
		for _, name := range list(place.Dir(), withoutExt(place).Name()+".") {
			path := place.Dir().Join(name)
			usual, lang := s.Split(path)
			translation := Translation{Lang: lang, Path: path}
			if lang != "" && withoutExt(usual) == withoutExt(plain) && !slices.Contains(found, translation) {
				found = append(found, translation)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b Translation) int {
		return cmp.Compare(slices.Index(s.languages, a.Lang), slices.Index(s.languages, b.Lang))
	})
	return found
}

// NewTranslation is [Scheme.Translation], but spells the tag as the language's folder does, if there is one.
func (s *Scheme) NewTranslation(original content.Path, lang content.Lang, list Lister) content.Path {
	if s.isDefault(lang) {
		return original
	}
	for _, b := range s.Branches(original, list) {
		if b.Lang == lang {
			return s.translationAs(original, b.tag)
		}
	}
	return s.Translation(original, lang)
}
