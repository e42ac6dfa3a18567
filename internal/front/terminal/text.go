package terminal

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// visible writes as escapes whatever a terminal would act on: control
// characters but tab, bytes that are not UTF-8, and marks that reorder text.
func visible(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, isUnsafe) {
		return text
	}
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		notUTF8 := r == utf8.RuneError && size == 1
		if isUnsafe(r) || notUTF8 {
			b.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		} else {
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return b.String()
}

// isUnsafe reports whether a terminal would act on r rather than show it.
func isUnsafe(r rune) bool {
	control := unicode.IsControl(r) && r != '\t'
	separatorOrOverride := '\u2028' <= r && r <= '\u202e'
	isolate := '\u2066' <= r && r <= '\u2069'
	return control || separatorOrOverride || isolate
}

// lines splits text that may or may not end in a newline.
func lines(text string) []string { return strings.Split(strings.TrimSuffix(text, "\n"), "\n") }

func join[S ~string](words []S) string {
	var b strings.Builder
	for i, word := range words {
		if i > 0 {
			b.WriteString(", ")
		}
		b.WriteString(string(word))
	}
	return b.String()
}
