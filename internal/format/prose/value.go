package prose

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Is reports whether the value of a field reads as prose. A name, an address, a
// command or a script does not, and means something only as a whole line.
func Is(value string) bool {
	const longPhrase = 8 // words that are prose even without a full stop
	var words, others, sentences int
	for line := range strings.Lines(value) {
		for field := range strings.FieldsSeq(line) {
			word := strings.TrimRight(field, `"'”’)*_`)
			_, size := utf8.DecodeLastRuneInString(word)
			switch {
			case strings.ContainsFunc(word, isUnspaced):
				words += utf8.RuneCountInString(word)
				sentences += strings.Count(word, "。")
			case isPlainWord(word):
				words++
				if isFullStop(word[len(word)-size:]) {
					sentences++
				}
			case len(field) > 1 || !strings.Contains("-*#>", field): // not a marker of Markdown's
				others++
			}
		}
	}
	if sentences > 0 {
		return words >= 3*others
	}
	return others == 0 && strings.ContainsFunc(value, unicode.IsLetter) && words >= longPhrase*strings.Count(strings.TrimSpace(value)+"\n", "\n")
}

// isPlainWord reports whether s is a word or a number, with only a sentence's signs around it.
func isPlainWord(s string) bool {
	s = strings.TrimLeft(s, `"'“‘„«¿¡([*_`)
	s = strings.TrimRight(s, `"'”’»)]*_.,;:!?।؟%`)
	isForeign := func(r rune) bool { return !isLetter(r) && !strings.ContainsRune("-'’.,", r) }
	first, _ := utf8.DecodeRuneInString(s)
	return isLetter(first) && !strings.ContainsFunc(s, isForeign)
}
