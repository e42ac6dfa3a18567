package toml

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// The ways to write a string, for syntax.Origin's Style.
const (
	basicStyle            = iota // "text"
	literalStyle                 // 'text'
	multilineStyle               // """text"""
	multilineLiteralStyle        // '''text'''
	dateStyle                    // a date or time without quotes, which is a string to Stet
)

func styleOf(written string) int {
	switch {
	case strings.HasPrefix(written, `"""`):
		return multilineStyle
	case strings.HasPrefix(written, `'''`):
		return multilineLiteralStyle
	case strings.HasPrefix(written, `'`):
		return literalStyle
	case strings.HasPrefix(written, `"`):
		return basicStyle
	}
	return dateStyle
}

// scalar reads the scalar at the cursor.
func (r *reader) scalar(n *unstable.Node) *syntax.Node {
	v := &value.Value{Kind: value.String, Line: r.Line()}
	written := r.Take(endOf(n))
	v.Text = written
	style := basicStyle
	switch n.Kind {
	case unstable.String:
		v.Text = r.stringValue(n)
		style = styleOf(written)
	case unstable.Bool:
		v.Kind = value.Bool
	case unstable.Float:
		v.Kind = value.Number
		v.Text = floatText(written)
	case unstable.Integer:
		whole, err := strconv.ParseInt(written, 0, 64)
		if err != nil {
			r.fail(syntax.Invalid(v.Line, "invalid TOML: a whole number does not fit in 64 bits").Try("put it in quotes"))
		}
		v.Kind = value.Number
		v.Text = strconv.FormatInt(whole, 10)
	default:
		if !isDate(written) {
			r.fail(syntax.Invalid(v.Line, "invalid TOML: %s is no date or time", v.Brief()).
				Try("write it like 2030-12-31 or 2030-12-31T18:00:00Z, or put it in quotes"))
		}
		style = dateStyle
	}
	return syntax.NewScalar(written, v, style)
}

// floatText spells a number as the other formats do.
func floatText(written string) string {
	text := strings.ReplaceAll(strings.TrimPrefix(written, "+"), "_", "")
	switch text {
	case "inf":
		return ".inf"
	case "-inf":
		return "-.inf"
	case "nan", "-nan":
		return ".nan"
	}
	return text
}

// dateLayouts are TOML's dates and times. Package time allows a fraction after the seconds.
var dateLayouts = []string{
	time.DateOnly, time.RFC3339, "2006-01-02T15:04:05", time.TimeOnly,
	"2006-01-02T15:04Z07:00", "2006-01-02T15:04", "15:04",
}

// isDate reports whether text is a date or time that needs no quotes.
func isDate(text string) bool {
	text = strings.ToUpper(strings.Replace(text, " ", "T", 1))
	text = strings.Replace(text, ":59:60", ":59:59", 1) // a leap second
	// Package time would take a decimal comma, and an hour of one digit.
	_, clock, found := strings.Cut(text, "T")
	if !found {
		clock = text
	}
	if strings.Contains(text, ",") || strings.Index(clock, ":") == 1 {
		return false
	}
	for _, layout := range dateLayouts {
		if _, err := time.Parse(layout, text); err == nil {
			return true
		}
	}
	return false
}

// maskSurrogates replaces each surrogate pair with escapes of the same length that the library accepts.
func maskSurrogates(text string) string {
	return syntax.ReplaceSurrogatePairs(text, func(string, rune) string { return `\u0020\u0020` })
}

// stringValue returns what a string or a key means.
func (r *reader) stringValue(n *unstable.Node) string {
	written := r.Text[n.Raw.Offset:endOf(n)]
	switch {
	case written == string(n.Data):
		return written // a bare key
	case written != string(r.parser.Raw(n.Raw)), strings.Contains(written, "\r\n"):
		// The library saw a mask, or would keep a line end that the rest of the file lacks.
		text, _ := unquote(written)
		return text
	}
	return string(n.Data)
}

// unquote returns what written means. It reports false unless that is one string.
func unquote(written string) (text string, ok bool) {
	written = strings.ReplaceAll(written, "\r\n", "\n")
	if strings.HasPrefix(written, `"`) {
		written = syntax.ReplaceSurrogatePairs(written, func(_ string, r rune) string { return fmt.Sprintf(`\U%08X`, r) })
	}
	statement := "k = " + written
	var parser unstable.Parser
	parser.Reset([]byte(statement))
	if !parser.NextExpression() {
		return "", false
	}
	n := parser.Expression().Value()
	return string(n.Data), n.Kind == unstable.String && endOf(n) == len(statement)
}
