package value

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/lazy"
	"github.com/stet-content/stet/internal/format/record/charset"
)

// Users see and type values as one line of YAML, whatever a record's format.
// This file writes that notation.

// Flow returns v as one line of YAML, with lists and maps in brackets.
func (v *Value) Flow() string { return string(v.appendFlow(nil)) }

func (v *Value) appendFlow(out []byte) []byte {
	quoter := Quoter{InFlow: true}
	switch v.Kind {
	case List:
		out = append(out, '[')
		for i, item := range v.Items {
			out = appendSeparator(out, i, ", ")
			out = item.appendFlow(out)
		}
		return append(out, ']')
	case Map:
		out = append(out, '{')
		for i, p := range v.Pairs {
			out = appendSeparator(out, i, ", ")
			out = append(out, quoter.Key(p.Key, " ")...)
			out = append(out, ' ')
			out = p.Value.appendFlow(out)
		}
		return append(out, '}')
	case String:
		return append(out, quoter.Quote(v.Text)...)
	case Null:
		return append(out, "null"...)
	case Alias:
		out = append(out, '*')
	}
	return append(out, v.Text...)
}

// A Quoter writes a string on one line so that every YAML reader gets it back
// as that string.
type Quoter struct {
	InFlow   bool             // the text will stand in brackets, where more characters are special
	Encoding charset.Encoding // characters that it cannot store are escaped
}

// Quote returns text as it is where that is safe, and otherwise in double quotes.
func (q Quoter) Quote(text string) string {
	if q.isSafeUnquoted(text) {
		return text
	}
	return q.DoubleQuote(text)
}

// Key writes a key and its colon. YAML wants a long key marked with "?", and
// then beforeColon separates the key from the colon.
func (q Quoter) Key(key, beforeColon string) string {
	const longestSimpleKey = 1000
	quoted := q.Quote(key)
	if len(quoted) > longestSimpleKey {
		return "? " + quoted + beforeColon + ":"
	}
	return quoted + ":"
}

// DoubleQuote returns text in double quotes, with escapes.
func (q Quoter) DoubleQuote(text string) string {
	out := make([]byte, 0, len(text)+2)
	out = append(out, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case r == '\t':
			out = append(out, `\t`...)
		case !q.NeedsEscape(r):
			out = utf8.AppendRune(out, r)
		case r > 0xffff:
			out = fmt.Appendf(out, `\U%08X`, r)
		default:
			out = fmt.Appendf(out, `\u%04X`, r)
		}
	}
	return string(append(out, '"'))
}

// NeedsEscape reports whether r survives only as an escape in double quotes.
func (q Quoter) NeedsEscape(r rune) bool {
	if r >= ' ' && r < 0x7f {
		return false
	}
	switch r {
	case 0x2028, 0x2029, 0xfeff, 0xfffe, 0xffff: // line breaks in YAML 1.1, the byte-order mark, and noncharacters
		return true
	}
	isControl := r < 0xa0
	return isControl || !q.Encoding.Holds(r)
}

func (q Quoter) isSafeUnquoted(text string) bool {
	if text == "" || readsAsAnotherType(text) {
		return false
	}
	first, last := text[:1], text[len(text)-1:]
	switch {
	case strings.ContainsAny(first, "-?:,[]{}#&*!|>'\"%@` "), strings.ContainsAny(last, ": "):
		return false
	case q.InFlow && strings.ContainsAny(text, ",[]{}:?"):
		return false
	case strings.Contains(text, ": "), strings.Contains(text, " #"): // a key, or a comment
		return false
	case strings.HasPrefix(text, "..."), strings.HasPrefix(text, "<<<<<<<"): // a document's end, or a conflict marker
		return false
	}
	return !strings.ContainsFunc(text, q.NeedsEscape)
}

// numberOrDate matches the numbers, times and dates of YAML 1.1 and 1.2, and of
// the libraries that accept more than either.
var numberOrDate = lazy.Regexp(`^([-+]?([0-9_.,:]+([eE][-+]?[0-9_]+)?|0[xXoObB][0-9a-fA-F_]+|\.(?i:inf|nan))|[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}(([Tt]| +)[0-9]{1,2}:.*)?)$`)

// readsAsAnotherType reports whether some YAML reader takes unquoted text for no string.
func readsAsAnotherType(text string) bool {
	if len(text) <= len("false") {
		switch strings.ToLower(text) {
		case "y", "n", "yes", "no", "on", "off", "true", "false", "null", "~", "=", "<<":
			return true
		}
	}
	// The first character rules out most text without the slower pattern.
	return strings.ContainsAny(text[:1], "0123456789+._") && numberOrDate().MatchString(text)
}
