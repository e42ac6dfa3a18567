package yaml

import (
	"reflect"
	"strings"
	"unicode"
	"unicode/utf8"

	yamlv3 "gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/lazy"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A cause puts one of yaml.v3's messages in plain words.
type cause struct {
	match     string // part of the library's message
	message   string
	hint      string
	atOpening bool // the fault is where the construct began, not where reading stopped
}

const (
	alignHint = "line it up with its neighbours, and put text that holds quotes or punctuation in quotes"
	tabHint   = "indent with spaces"
)

var causes = []cause{
	{"mapping values are not allowed", "a colon stands where no field can start", `put text that holds ": " in quotes, or line the field up with its neighbours`, false},
	{"could not find expected ':'", "the line is not a field", `write "name: value", or indent text that continues the line above`, true},
	{"unexpected end of stream", "a quote is never closed", "add the closing quote", true},
	{"unexpected document indicator", "a quote is never closed", "add the closing quote", true},
	{"expected ',' or ']'", "a [ is never closed, or a comma is missing", "add the ] or the comma, or put the text in quotes", true},
	{"expected ',' or '}'", "a { is never closed, or a comma is missing", "add the } or the comma, or put the text in quotes", true},
	{"expected node content", "a value is missing", "close any [ or { above, or put the text in quotes", false},
	{"expected key", "the line does not fit the fields above it", alignHint, false},
	{"expected '-' indicator", "the line does not fit the list above it", alignHint, false},
	{"sequence entries are not allowed", "a dash stands where no list can start", "start the list on a new line, or put the text in quotes", false},
	{"tab character", "a tab is used as indentation", tabHint, false},
	{"cannot start any token", "a value starts with a character that YAML reserves", "put the text in quotes", false},
	{"Unicode character escape", `a \u escape is no character, or half of an emoji`, "type the character itself", false},
	{"escape", "a backslash in double quotes starts no known escape", `write \\, or use single quotes`, false},
	{"expected hexdecimal", "a backslash in double quotes starts no known escape", `write \\, or use single quotes`, false},
	{"alphabetic or numeric", "a value starts with * or &, but is no alias or anchor", "put the text in quotes", false},
}

var (
	yamlPrefix    = lazy.Regexp(`^yaml: (line \d+: )?`)
	unknownAnchor = lazy.Regexp(`^unknown anchor '(.*)' referenced`)
)

// syntaxFault turns the library's error into a located fault with a hint. The
// library's errors have no types, so only their text tells them apart.
func syntaxFault(text string, err error, decoder *yamlv3.Decoder, limits content.Limits) problem.Problem {
	message := yamlPrefix().ReplaceAllString(err.Error(), "")
	last := max(strings.Count(text, "\n"), 1)
	line := min(markLine(decoder, "parser", "problem_mark"), last)
	if strings.Contains(message, "exceeded max depth") {
		return syntax.TooDeep(line, limits)
	}
	if name := unknownAnchor().FindStringSubmatch(message); name != nil {
		return syntax.Invalid(markLine(decoder, "event", "start_mark"), "the alias *%s names no anchor above it", name[1]).
			Try("put text that starts with * in quotes, or add the anchor &%s", name[1])
	}
	if at := strings.IndexFunc(text, isForbidden); at >= 0 && strings.Contains(message, "control characters") {
		r, _ := utf8.DecodeRuneInString(text[at:])
		return syntax.Invalid(syntax.LineAt(text, at), "the control character %U is not allowed", r).Try("delete it, and save the file as UTF-8")
	}
	if strings.Contains(message, "any token") && strings.HasPrefix(strings.TrimLeft(nthLine(text, line), " "), "\t") {
		message = "tab character"
	}
	if fault, found := pastingFault(text, line); found {
		return fault
	}
	for _, c := range causes {
		if strings.Contains(message, c.match) {
			if c.atOpening {
				line = min(markLine(decoder, "parser", "context_mark"), last)
			}
			return syntax.Invalid(line, "invalid YAML: %s", c.message).Try("%s", c.hint)
		}
	}
	return syntax.Invalid(line, "invalid YAML: %s", message).Try("%s", alignHint)
}

// pastingFault looks, where reading stopped and just above, for what copying
// from a web page or a chat leaves in a file.
func pastingFault(text string, line int) (problem.Problem, bool) {
	for _, n := range []int{line, line - 1} {
		words := strings.TrimLeft(nthLine(text, n), " ")
		switch {
		case strings.HasPrefix(nthLine(text, n), "```"):
			return syntax.Invalid(n, "invalid YAML: a Markdown code fence is left in the file").Try("delete the ``` lines"), true
		case strings.HasPrefix(strings.TrimPrefix(words, "-"), "\u00a0"), strings.Contains(words, ":\u00a0") && !strings.Contains(words, ": "):
			return syntax.Invalid(n, "invalid YAML: a no-break space (U+00A0) stands for a space").Try("retype the line's spaces"), true
		}
	}
	return problem.Problem{}, false
}

// markLine reads a position from the decoder's private state. The line in
// yaml.v3's message is often where the enclosing map began, or one too low.
func markLine(decoder *yamlv3.Decoder, part, mark string) int {
	v := reflect.ValueOf(decoder)
	for _, name := range []string{"parser", part, mark, "line"} {
		if v = reflect.Indirect(v); v.Kind() != reflect.Struct {
			return 1
		}
		v = v.FieldByName(name)
	}
	if !v.CanInt() {
		return 1
	}
	return int(v.Int()) + 1
}

func nthLine(text string, n int) string {
	for line := range strings.Lines(text) {
		n--
		if n == 0 {
			return line
		}
	}
	return ""
}

// isForbidden reports whether YAML allows r only as an escape.
func isForbidden(r rune) bool {
	switch r {
	case '\t', '\n', '\r', 0x85:
		return false
	case 0xfffe, 0xffff:
		return true
	}
	return unicode.IsControl(r)
}
