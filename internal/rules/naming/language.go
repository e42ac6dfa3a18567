package naming

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
)

// Languages returns the site's languages, the default first. The result must
// not be changed.
func (s *Scheme) Languages() []content.Lang { return s.languages }

// otherLanguages returns every language but the default.
func (s *Scheme) otherLanguages() []content.Lang {
	if len(s.languages) == 0 {
		return nil
	}
	return s.languages[1:]
}

func (s *Scheme) isDefault(lang content.Lang) bool {
	if lang == "" {
		return true
	}
	return len(s.languages) > 0 && lang == s.languages[0]
}

// Split returns the record that path translates, and the language: about.md and
// de for about.de.md. For any other path it returns path and "".
func (s *Scheme) Split(path content.Path) (original content.Path, lang content.Lang) {
	if len(s.otherLanguages()) == 0 || !s.MayBeRecord(path) {
		return path, ""
	}
	stem := withoutExt(path)
	suffix := stem.Ext()
	// In .de.md, the suffix is the whole name.
	if suffix == "" || suffix == stem.Name() {
		return path, ""
	}
	lang = content.Lang(suffix[1:])
	if !slices.Contains(s.otherLanguages(), lang) {
		return path, ""
	}
	original = withoutExt(stem) + content.Path(path.Ext())
	if original == content.PolicyPath {
		return path, ""
	}
	return original, lang
}

// Original returns the record that path translates, or path if it is no translation.
func (s *Scheme) Original(path content.Path) content.Path {
	original, _ := s.Split(path)
	return original
}

// Lang returns the language of a translation, or "" for any other path.
func (s *Scheme) Lang(path content.Path) content.Lang {
	_, lang := s.Split(path)
	return lang
}

// Translation returns where original's translation into lang is kept. For the
// default language, that is original itself.
func (s *Scheme) Translation(original content.Path, lang content.Lang) content.Path {
	if s.isDefault(lang) {
		return original
	}
	return withoutExt(original) + content.Path("."+string(lang)+original.Ext())
}

// InLanguage returns the path of the same record in lang, whichever language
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

// Translations returns where each translation of original would be, in the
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
