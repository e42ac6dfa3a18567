// Package markdown finds the front matter of a Markdown file. The front matter
// holds the record's fields, and the rest of the file is its body.
package markdown

import (
	"regexp"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/yaml"
)

// Format is Markdown with YAML front matter.
type Format struct{}

var _ syntax.BodyFormat = Format{}

const (
	delimiter    = "---"
	altDelimiter = "..." // YAML's end of a document, which Pandoc accepts too
)

// Detect reports whether data has front matter, even one that is never closed.
func (Format) Detect(data []byte) bool {
	// Most files without front matter are ruled out before all of them is decoded.
	const delimiterInUTF16 = 8 // bytes, with the byte-order mark
	start, _, _ := charset.Decode(data[:min(len(data), delimiterInUTF16)])
	if !strings.HasPrefix(start, delimiter) {
		return false
	}
	text, _, _ := charset.Decode(data)
	s, closed := split(text)
	return s.Open != "" || !closed
}

// Split cuts text into front matter and body. Without front matter, all of it is the body.
func (Format) Split(text string) (syntax.Sections, problem.List) {
	s, closed := split(text)
	s.Language = yaml.Language{}
	if !closed {
		return s, problem.List{syntax.Invalid(1, "the front matter is never closed").Try("add a line of --- after the last field")}
	}
	return s, nil
}

// Join writes a file's text, and adds delimiters where it has come to need them.
func (f Format) Join(s syntax.Sections) string {
	if s.Open == "" || s.Close == "" {
		s.Open, s.Close = "", ""
		// A body that starts like front matter needs real front matter above it.
		if s.Fields != "" || strings.HasPrefix(s.Body, delimiter) {
			s = f.AddFrontMatter(s)
		}
	}
	return s.Open + s.Fields + s.Close + s.Body
}

// AddFrontMatter gives s the delimiters of front matter, if it has none.
func (Format) AddFrontMatter(s syntax.Sections) syntax.Sections {
	if s.Open == "" {
		s.Open = delimiter + "\n"
		s.Close = delimiter + "\n"
	}
	return s
}

var startsWithField = regexp.MustCompile(`^(#.*\n)*[\w-]+:\s`)

// split finds the front matter. A first line of --- that is never closed is a
// horizontal rule, unless a field follows it: then closed is false.
func split(text string) (s syntax.Sections, closed bool) {
	fieldsStart := 0
	closeStart, closeEnd := 0, 0
	lineEnd := 0
	for line := range strings.Lines(text) {
		lineStart := lineEnd
		lineEnd += len(line)
		mark := strings.TrimRight(line, " \t\r\n")
		if lineStart == 0 {
			if mark != delimiter {
				return syntax.Sections{Body: text}, true
			}
			fieldsStart = lineEnd
			continue
		}
		if mark == delimiter {
			closeStart, closeEnd = lineStart, lineEnd
			break
		}
		if mark == altDelimiter && closeEnd == 0 {
			closeStart, closeEnd = lineStart, lineEnd // unless a line of --- follows
		}
	}
	if closeEnd == 0 {
		return syntax.Sections{Body: text}, !startsWithField.MatchString(text[fieldsStart:])
	}
	return syntax.Sections{
		Open:   text[:fieldsStart],
		Fields: text[fieldsStart:closeStart],
		Close:  text[closeStart:closeEnd],
		Body:   text[closeEnd:],
	}, true
}
