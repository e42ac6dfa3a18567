package policy

import (
	"regexp"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/strict"
)

// Split returns the record that path translates, and the language. For any
// other path it returns path and "".
func (p *Policy) Split(path content.Path) (original content.Path, lang content.Lang) {
	if len(p.Languages) < 2 || !path.MayBeRecord() {
		return path, ""
	}
	ext := path.Ext()
	stem := path[:len(path)-len(ext)]
	suffix := stem.Ext()
	if suffix == "" || suffix == stem.Name() || !slices.Contains(p.Languages[1:], content.Lang(suffix[1:])) {
		return path, ""
	}
	original = stem[:len(stem)-len(suffix)] + content.Path(ext)
	if original == content.PolicyPath {
		return path, ""
	}
	return original, content.Lang(suffix[1:])
}

// Translation returns where original's translation into lang is kept.
func (p *Policy) Translation(original content.Path, lang content.Lang) content.Path {
	if lang == "" || len(p.Languages) > 0 && lang == p.Languages[0] {
		return original
	}
	ext := original.Ext()
	return original[:len(original)-len(ext)] + content.Path("."+string(lang)+ext)
}

// ParseLang reads a language as users give it. The default language is "".
func (p *Policy) ParseLang(text content.Lang) (content.Lang, error) {
	at := slices.IndexFunc(p.Languages, func(l content.Lang) bool { return strings.EqualFold(string(l), string(text)) })
	switch {
	case text == "" || at == 0:
		return "", nil
	case at > 0:
		return p.Languages[at], nil
	}
	unknown := strict.Unknown("language", text, p.Languages)
	unknown.Kind = problem.Usage
	if len(p.Languages) == 0 {
		unknown.Hint = "list the site's languages in stet.yaml, the default first, as in languages: [en, de]"
	}
	return "", unknown
}

// IsPageRecord reports whether path is named as its folder's own record, in any language.
func (p *Policy) IsPageRecord(path content.Path) bool {
	if !path.MayBeRecord() || !strings.HasPrefix(path.Name(), "index.") {
		return false
	}
	original, _ := p.Split(path)
	return strings.TrimSuffix(original.Name(), original.Ext()) == "index"
}

var languageCode = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*$`)

func readLanguages(n strict.Node) []content.Lang {
	var langs []content.Lang
	seen := map[string]bool{}
	for _, item := range n.Items() {
		code, ok := item.Text()
		switch {
		case !ok:
		case !languageCode.MatchString(code) || len(code) > 35:
			item.Fault("write a code such as en, de or pt-BR", "%q is not a language code", code)
		case seen[strings.ToLower(code)]:
			item.Fault("remove one of them", "the language %q is listed twice", code)
		default:
			seen[strings.ToLower(code)] = true
			langs = append(langs, content.Lang(code))
		}
	}
	return langs
}
