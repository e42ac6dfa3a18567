package policy

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/strict"
)

// ParseLang reads a language as users give it, in any case. The default language is "".
func (p *Policy) ParseLang(text content.Lang) (content.Lang, error) {
	languages := p.Names.Languages()
	at := slices.IndexFunc(languages, func(l content.Lang) bool { return strings.EqualFold(string(l), string(text)) })
	switch {
	case text == "" || at == 0:
		return "", nil
	case at > 0:
		return languages[at], nil
	}
	unknown := strict.Unknown("language", text, languages)
	unknown.Kind = problem.Usage
	if len(languages) == 0 {
		unknown = unknown.Try("list the site's languages in stet.yaml, the default first, as in languages: [en, de]")
	}
	return "", unknown
}

// LanguageCode is ParseLang for a request that is limited to one language. It
// returns the default language by its code, and "" only if text names none.
func (p *Policy) LanguageCode(text content.Lang) (content.Lang, error) {
	lang, err := p.ParseLang(text)
	if err != nil || text == "" {
		return "", err
	}
	return cmp.Or(lang, p.Names.Languages()[0]), nil
}

// readLanguageLimit reads the languages that a grant or a stage is limited to.
func (p *Policy) readLanguageLimit(n strict.Node) []content.Lang {
	refuseNoLanguages(n)
	if len(p.Names.Languages()) == 0 && len(n.Items()) > 0 {
		n.Fault("list them at the top, the default first, as in languages: [en, de]", "the site has no languages")
		return nil
	}
	return strict.SomeOf(n, "language", p.Names.Languages())
}

// refuseNoLanguages refuses an empty list, which reads as "no language" but would act as "every language".
func refuseNoLanguages(n strict.Node) {
	if n.IsEmptyList() {
		n.Fault("name a language, or remove the key to cover them all", "the list of languages is empty")
	}
}

const maxLanguageCode = 35

var languageCode = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*$`)

// IsLanguageCode reports whether a policy may list code among its languages.
func IsLanguageCode(code string) bool {
	return languageCode.MatchString(code) && len(code) <= maxLanguageCode
}

func readLanguages(n strict.Node) []content.Lang {
	var langs []content.Lang
	seen := map[string]bool{}
	for _, item := range n.Items() {
		code, ok := item.Text()
		if !ok {
			continue
		}
		switch {
		case !IsLanguageCode(code):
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
