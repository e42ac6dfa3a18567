package json

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// syntaxFault turns the library's error into a located fault with a hint. The
// library's errors have no types, so only their text tells them apart.
func syntaxFault(s syntax.Sections, err error) problem.Problem {
	text := s.Fields
	offset := errorOffset(text, err)
	found, _ := utf8.DecodeRuneInString(text[offset:])
	says := func(words string) bool { return strings.Contains(err.Error(), words) }
	fault := func(offset int, cause, hint string) problem.Problem {
		return syntax.Invalid(s.LineAt(offset), "invalid JSON: %s", cause).Try("%s", hint)
	}
	if pasted, ok := syntax.PastingFault(s, offset, "JSON"); ok {
		return pasted
	}
	switch {
	case strings.TrimSpace(text) == "":
		return fault(0, "the file is empty", "write {} for a record without fields")
	case found == '"' && says("invalid literal"):
		return stringFault(s, offset)
	case says("invalid literal"):
		return fault(offset, "a word stands without quotes, or a number is malformed",
			"put names and text in double quotes, and write true, false and null in lower case")
	case says("parsing comment"):
		return fault(offset, "a comment is never closed", "add the */")
	case says("parsing string"):
		return stringFault(s, strings.LastIndexByte(text, '"'))
	case offset == len(text):
		return endFault(s)
	case found == '\'':
		return fault(offset, "text is in single quotes", "use double quotes")
	case found == '#':
		return fault(offset, "a comment starts with #", "start it with //, or delete it")
	case says("after top-level value"):
		return fault(offset, "more follows the end of the document", "delete it, or look above for a } or ] too many")
	case says("after object name"):
		return fault(offset, "a colon is missing after a name", `write "name": value`)
	case says("object name"):
		return fault(offset, "a value stands where a field's name should be", `write "name": value`)
	case says("expecting ','") && strings.ContainsRune("]}", found):
		return fault(offset, fmt.Sprintf("the %c does not match its opening bracket", found), "close each { with } and each [ with ]")
	case says("expecting ','"):
		valueEnd := len(strings.TrimRight(text[:offset], " \t\r\n"))
		return fault(valueEnd, "a comma is missing after a value", `add the comma, or write a quote inside text as \"`)
	case strings.ContainsRune(",]}", found):
		return fault(offset, "a value is missing", "add the value, or delete the extra comma")
	}
	return fault(offset, fmt.Sprintf("the character %q is out of place", found), "delete it, or put the text in double quotes")
}

// errorOffset returns where the library stopped, which its message has as a line and a column.
func errorOffset(text string, err error) int {
	var line, column int
	if _, scanErr := fmt.Sscanf(err.Error(), "hujson: line %d, column %d:", &line, &column); scanErr != nil {
		return 0
	}
	lineStart := 0
	for range line - 1 {
		lineStart = min(syntax.LineEnd(text, lineStart)+1, len(text))
	}
	return min(lineStart+column-1, len(text))
}

// stringFault says what is wrong with the string that opens at an offset.
func stringFault(s syntax.Sections, opening int) problem.Problem {
	line := s.LineAt(opening)
	closing := closingQuote(s.Fields, opening)
	switch {
	case !strings.HasPrefix(s.Fields[closing:], `"`):
		return syntax.Invalid(line, "invalid JSON: a quote is not closed on its line").Try(`add the closing quote, and write a line break as \n`)
	case strings.ContainsFunc(s.Fields[opening:closing], unicode.IsControl):
		return syntax.Invalid(line, "invalid JSON: text holds a tab or another control character").Try(`delete it, or write a tab as \t`)
	}
	return syntax.Invalid(line, "invalid JSON: a backslash starts no known escape").Try(`write \\ for a backslash`)
}

// endFault says why the text ends too early, and points at the last bracket that is left open.
func endFault(s syntax.Sections) problem.Problem {
	var open []int
	for offset, depth := range brackets(s.Fields) {
		if depth > len(open) {
			open = append(open, offset)
		} else {
			open = open[:max(depth, 0)]
		}
	}
	if len(open) == 0 {
		return syntax.Invalid(s.FieldsLine(), "invalid JSON: the file has no value").Try("write {} for a record without fields")
	}
	last := open[len(open)-1]
	return syntax.Invalid(s.LineAt(last), "invalid JSON: a %c is never closed", s.Fields[last]).Try("add the closing bracket")
}
