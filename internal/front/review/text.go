package review

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// number writes n with commas between its thousands.
func number(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", number(n/1000), n%1000)
}

// count writes "1 change" or "1,200 changes".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// sentence turns a message that was written for a terminal into one for a page.
func sentence(text string) string {
	if text == "" || strings.ContainsAny(text[len(text)-1:], ".?!") {
		return capital(text)
	}
	return capital(text) + "."
}

// label writes a name such as "in-review" for people.
func label(name any) string { return capital(strings.ReplaceAll(fmt.Sprint(name), "-", " ")) }

// visible spells out the characters that would hide or reorder text, so that a reviewer reads what is there.
func visible(value any) string {
	var out strings.Builder
	for _, r := range strings.ReplaceAll(fmt.Sprint(value), "\r\n", "\n") {
		if isDeceptive(r) {
			fmt.Fprintf(&out, "‹%U›", r)
			continue
		}
		out.WriteRune(r)
	}
	return out.String()
}

// isDeceptive reports whether a character cannot be seen, or changes the order of those around it.
func isDeceptive(r rune) bool {
	switch r {
	case '\n', '\t':
		return false
	case '\u200b', '\ufeff': // zero width
		return true
	}
	overridesDirection := r >= '\u202a' && r <= '\u202e'
	isolatesDirection := r >= '\u2066' && r <= '\u2069'
	return overridesDirection || isolatesDirection || unicode.IsControl(r)
}
