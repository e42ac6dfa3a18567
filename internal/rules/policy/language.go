package policy

import (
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
