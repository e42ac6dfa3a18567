package markdown

import (
	"strings"
	"unicode"

	"github.com/stet-content/stet/internal/base/lazy"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/json"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/toml"
	"github.com/stet-content/stet/internal/format/yaml"
)

// The delimiters of front matter.
const (
	dashes     = "---"
	pluses     = "+++"
	semicolons = ";;;" // around Hexo's JSON, which has no braces
	dots       = "..." // YAML's end of a document, which Pandoc accepts too
)

const blanks = " \t\r\n"

// These match the first field of YAML, and the first field or table of TOML, below any comments.
var (
	startsWithField     = lazy.Regexp(`^(#.*\n)*[\w-]+:\s`)
	startsWithTOMLField = lazy.Regexp(`^\s*(#.*\n\s*)*([\w."-]+[ \t]*=|\[+[\w.-]+\]+\s)`)
)

// firstLineWithText returns where the first line that is not blank starts.
func firstLineWithText(text string) int {
	first := len(text) - len(strings.TrimLeft(text, blanks))
	return strings.LastIndexByte(text[:first], '\n') + 1
}

// languageAfter returns the language of the front matter that a line opens, or nil.
// Eleventy and others name it after the dashes, as in ---toml.
func languageAfter(line string) syntax.Language {
	switch line {
	case dashes, "---yaml", "---yml":
		return yaml.Language{}
	case pluses, "---toml":
		return toml.Language{}
	case "---json":
		return json.Language{}
	case semicolons:
		return syntax.Opaque{}
	}
	name, named := strings.CutPrefix(line, dashes)
	if named && !strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLower(r) }) {
		return syntax.Opaque{}
	}
	return nil
}

// splitDelimited finds front matter whose opening line is at start. The
// sections have no Language if there is none.
func splitDelimited(text string, start int) (syntax.Sections, problem.List) {
	fieldsStart := min(syntax.LineEnd(text, start)+1, len(text))
	opening := strings.TrimRight(text[start:fieldsStart], blanks)
	language := languageAfter(opening)
	if language == nil {
		return syntax.Sections{}, nil
	}
	delimiter := opening[:len(dashes)]
	rest := text[fieldsStart:]
	closeStart, closeEnd := findClosing(rest, delimiter)

	// A line of --- is also a horizontal rule. It surely opens front matter only
	// as the file's first line, and if another closes it.
	if closeEnd == 0 {
		if !looksLikeFields(language, rest) {
			return syntax.Sections{}, nil
		}
		return syntax.Sections{}, neverClosed(text, start, "add a line of "+delimiter+" after the last field")
	}
	fields := rest[:closeStart]
	mayBeRule := start > 0 && opening == dashes && fields != ""
	if mayBeRule && !looksLikeFields(language, strings.TrimLeft(fields, blanks)) {
		return syntax.Sections{}, nil
	}
	return syntax.Sections{
		Open:     text[:fieldsStart],
		Fields:   fields,
		Close:    rest[closeStart:closeEnd],
		Body:     rest[closeEnd:],
		Language: language,
	}, nil
}

// findClosing returns the line in text that closes front matter. Its end is 0 if there is none.
func findClosing(text, delimiter string) (start, end int) {
	lineEnd := 0
	for line := range strings.Lines(text) {
		lineStart := lineEnd
		lineEnd += len(line)
		mark := strings.TrimRight(line, blanks)
		if mark == delimiter {
			return lineStart, lineEnd
		}
		if mark == dots && delimiter == dashes && end == 0 {
			start, end = lineStart, lineEnd // unless a line of --- follows
		}
	}
	return start, end
}

func looksLikeFields(language syntax.Language, text string) bool {
	switch language.(type) {
	case yaml.Language:
		return startsWithField().MatchString(text)
	case toml.Language:
		return startsWithTOMLField().MatchString(text)
	}
	return startsWithJSON(text)
}

// startsWithJSON tells a JSON map from what templates and MDX put in braces,
// such as {{< note >}}, {% raw %} and {/* comment */}.
func startsWithJSON(text string) bool {
	inside, found := strings.CutPrefix(text, "{")
	if !found {
		return false
	}
	c := syntax.Cursor{Text: inside}
	first := c.Take(c.Next())
	rest := inside[c.Pos:]
	if strings.HasPrefix(rest, "}") {
		return !syntax.HasComment(first) && strings.TrimRight(rest[:syntax.LineEnd(rest, 0)], blanks) == "}"
	}
	name, _, isField := strings.Cut(rest[:syntax.LineEnd(rest, 0)], ":")
	if !isField {
		return false
	}
	// A name without its quotes is a mistake to report, if the brace has a line of its own.
	return strings.HasPrefix(name, `"`) || isBareName(name, first)
}

func isBareName(name, above string) bool {
	isSign := func(r rune) bool { return !unicode.IsLetter(r) && !strings.ContainsRune("_-'", r) }
	return strings.Contains(above, "\n") && name != "" && !strings.ContainsFunc(name, isSign)
}

// splitJSON finds the end of the front matter whose opening brace is at start.
func splitJSON(text string, start int) (syntax.Sections, problem.List) {
	length, closed := json.End(text[start:])
	if !closed {
		return syntax.Sections{}, neverClosed(text, start, "add a line with } after the last field, and close each quote and bracket above it")
	}
	end := min(syntax.LineEnd(text, start+length)+1, len(text))
	return syntax.Sections{Open: text[:start], Fields: text[start:end], Body: text[end:], Language: json.Language{}}, nil
}

func neverClosed(text string, start int, hint string) problem.List {
	return problem.List{syntax.Invalid(syntax.LineAt(text, start), "the front matter is never closed").Try("%s", hint)}
}
