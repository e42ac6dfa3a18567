package naming

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
)

// Languages returns the site's languages, the default first. The result must
// not be changed.
func (s *languageRules) Languages() []content.Lang { return s.languages }

// otherLanguages returns every language but the default.
func (s *languageRules) otherLanguages() []content.Lang {
	if len(s.languages) == 0 {
		return nil
	}
	return s.languages[1:]
}

func (s *languageRules) isDefault(lang content.Lang) bool {
	if lang == "" {
		return true
	}
	return len(s.languages) > 0 && lang == s.languages[0]
}

// langOf returns the language that a tag in a path stands for, or "". Without
// the content key, the tag must be spelled as in the policy, and the default has none.
func (s *languageRules) langOf(tag string) content.Lang {
	if s.content != nil {
		return s.tags[strings.ToLower(tag)]
	}
	if slices.Contains(s.otherLanguages(), content.Lang(tag)) {
		return content.Lang(tag)
	}
	return ""
}

// cutTag takes the language out of a file's name: about.md and de for about.de.md.
func (s *languageRules) cutTag(path content.Path) (plain content.Path, tag string) {
	stem := withoutExt(path)
	suffix := stem.Ext()
	// In .de.md, the suffix is the whole name.
	if suffix == "" || suffix == stem.Name() || s.langOf(suffix[1:]) == "" {
		return path, ""
	}
	plain = withoutExt(stem) + content.Path(path.Ext())
	if plain == content.PolicyPath {
		return path, ""
	}
	return plain, suffix[1:]
}

func withTag(plain content.Path, tag string) content.Path {
	return withoutExt(plain) + content.Path("."+tag+plain.Ext())
}

// Split returns the usual path of the record that path translates, and the language:
// about.md and de for about.de.md. For any other path it returns path and "".
// [Scheme.FindOriginal] knows the original's other names.
func (s *Scheme) Split(path content.Path) (original content.Path, lang content.Lang) {
	if len(s.otherLanguages()) == 0 || !s.MayBeRecord(path) {
		return path, ""
	}
	original, tag := s.cutTag(path)
	lang = s.langOf(tag)
	if b, ok := s.BranchOf(path); ok {
		original, _ = s.cutTag(b.ToOriginal(path))
		// A tag in the name wins over the folder's.
		if s.isDefault(lang) {
			lang = b.Lang
		}
	}
	if s.isDefault(lang) || original == content.PolicyPath {
		return path, ""
	}
	return original, lang
}

// Original returns the usual path of the record that path translates, or path if it is no translation.
func (s *Scheme) Original(path content.Path) content.Path {
	original, _ := s.Split(path)
	return original
}

// Lang returns the language of a translation, or "" for any other path.
func (s *Scheme) Lang(path content.Path) content.Lang {
	_, lang := s.Split(path)
	return lang
}

// LanguageOf returns the code of the language that any file or folder belongs to:
// a translation's own, or that of the language folder it lies in. All else, such
// as a shared asset, belongs to the default language. It is "" on a site without languages.
func (s *Scheme) LanguageOf(path content.Path) content.Lang {
	if len(s.languages) == 0 {
		return ""
	}
	if lang := s.Lang(path); lang != "" {
		return lang
	}
	if b, ok := s.BranchOf(path); ok {
		return b.Lang
	}
	return s.languages[0]
}

// Plain returns the path that a record's files share in all languages: about.md
// for about.md, about.en.md and about.de.md.
func (s *Scheme) Plain(path content.Path) content.Path {
	original, lang := s.Split(path)
	if lang != "" || s.content == nil || !s.MayBeRecord(path) {
		return original
	}
	plain, _ := s.cutTag(path)
	return plain
}

// Translation returns where the layout puts original's translation into lang.
// For the default language, that is original itself.
func (s *Scheme) Translation(original content.Path, lang content.Lang) content.Path {
	if s.isDefault(lang) {
		return original
	}
	return s.translationAs(original, string(lang))
}

// translationAs is Translation for a tag as it is to be spelled.
func (s *Scheme) translationAs(original content.Path, tag string) content.Path {
	plain := s.Plain(original)
	if b, ok := s.branchFor(plain, tag); ok {
		return b.ToTranslation(plain)
	}
	return withTag(plain, tag)
}

// Follow returns where a translation goes when its original moves from one path
// to another. It keeps the way that it is named, as far as the layout allows.
func (s *Scheme) Follow(translation, from, to content.Path) content.Path {
	plain := s.Plain(to)
	// A translation in another format than its original stays in that format.
	if s.content != nil && translation.Ext() != from.Ext() {
		plain = withoutExt(plain) + content.Path(translation.Ext())
	}
	_, tag := s.cutTag(translation)
	b, inBranch := s.BranchOf(translation)
	if !inBranch {
		if tag == "" {
			return translation
		}
		return withTag(plain, tag)
	}
	// The name has a tag besides the folder's, unless the layout is of this one file.
	if tag != "" && translation != b.Translation {
		plain = withTag(plain, tag)
	}
	next, _ := s.branchFor(plain, b.tag)
	if plain.Within(b.Original) && next.Original == b.Original {
		return b.ToTranslation(plain)
	}
	return s.translationAs(plain, b.tag)
}

// InLanguage returns the usual path of the same record in lang, whichever language
// path is in. An asset has no languages, and lang "" asks for none, so both
// give path back.
func (s *Scheme) InLanguage(path content.Path, lang content.Lang) content.Path {
	if lang == "" || !s.MayBeRecord(path) {
		return path
	}
	return s.Translation(s.Original(path), lang)
}

// A Translation is where a record is kept in one language.
type Translation struct {
	Lang content.Lang
	Path content.Path
}

// Translations returns the usual path of each translation of original, in the
// order of the site's languages. An asset has none.
func (s *Scheme) Translations(original content.Path) []Translation {
	if !s.MayBeRecord(original) {
		return nil
	}
	var all []Translation
	for _, lang := range s.otherLanguages() {
		all = append(all, Translation{Lang: lang, Path: s.Translation(original, lang)})
	}
	return all
}
