package toml

import (
	"errors"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A cause puts some of the library's messages in plain words.
type cause struct {
	matches   []string // parts of the library's messages
	message   string
	hint      string
	atOpening bool // the fault is where the statement began, not where reading stopped
}

const quoteHint = "put text in double quotes"

var causes = []cause{
	{[]string{"cannot have new lines", "unterminated"}, "a quote is not closed on its line", `add the closing quote, or put text of several lines between """`, false},
	{[]string{"not terminated"}, "text in triple quotes is never closed", "add the closing quotes", true},
	{[]string{"is incomplete"}, "a bracket is never closed", "add the closing bracket", true},
	{[]string{"expected ','"}, "a comma is missing, or a bracket above is never closed", "add the comma or the bracket", false},
	{[]string{"expected '='"}, "the line is not a field", `write name = value, with quotes around a name that has spaces or accents`, false},
	{[]string{"to close"}, "a table's name is not closed", "end it with ] or ]], and put quotes around a name that has spaces or accents", false},
	{[]string{"start of key", "expected key "}, "a name is missing, or needs quotes", `write name = value, and start a comment with #`, false},
	{[]string{"code point"}, `a \u escape is no character, or half of an emoji`, "type the character itself", false},
	{[]string{"escape"}, "a backslash in double quotes starts no known escape", `write \\, or use single quotes`, false},
	{[]string{"control characters", "carriage returns"}, "a control character is not allowed", "delete it", false},
	{[]string{"U+000A at start of value", "expected value", "unexpected comma"}, "a value is missing", `add the value, or "" for none`, false},
	{[]string{"start of value", "must be quoted", "expected keyword"}, "a word stands without quotes", quoteHint + ", and write true and false in lower case", false},
	{[]string{"expected newline"}, "more follows the value on its line", quoteHint + `, and write a quote inside it as \"`, false},
}

// syntaxFault turns the library's error into a located fault with a hint.
func (r *reader) syntaxFault(s syntax.Sections, err error) problem.Problem {
	statement := r.Next()
	offset := statement
	if located, ok := errors.AsType[*unstable.ParserError](err); ok {
		offset = int(r.parser.Range(located.Highlight).Offset)
	}
	if strings.Contains(err.Error(), "levels deep") {
		return syntax.TooDeep(s.LineAt(offset), r.limits)
	}
	if pasted, ok := syntax.PastingFault(s, offset, "TOML"); ok {
		return pasted
	}
	for _, c := range causes {
		for _, match := range c.matches {
			if !strings.Contains(err.Error(), match) {
				continue
			}
			if c.atOpening {
				offset = statement
			}
			return syntax.Invalid(s.LineAt(offset), "invalid TOML: %s", c.message).Try("%s", c.hint)
		}
	}
	return syntax.Invalid(s.LineAt(offset), "invalid TOML: %s", err).Try("correct the value, or %s", quoteHint)
}
