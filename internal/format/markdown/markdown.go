// Package markdown finds the front matter of a page in Markdown, MDX or HTML.
// The front matter holds the record's fields, and the rest of the file is its body.
package markdown

import (
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/json"
	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/toml"
	"github.com/stet-content/stet/internal/format/yaml"
)

// Format is a page with front matter in YAML, TOML or JSON, or with none.
type Format struct{}

var _ syntax.BodyFormat = Format{}

// Detect reports whether data has front matter, even one that is never closed.
func (Format) Detect(data []byte) bool {
	// Most files without front matter are ruled out before all of them is decoded.
	start := strings.TrimLeft(startOf(data), blanks)
	if start != "" && !strings.ContainsAny(start[:1], "-+;{") {
		return false
	}
	text, _, _ := charset.Decode(data)
	return hasFrontMatter(text)
}

// StartsWithYAML reports whether data has front matter that opens with --- on its first line.
func StartsWithYAML(data []byte) bool {
	if !strings.HasPrefix(startOf(data), dashes) {
		return false
	}
	text, _, _ := charset.Decode(data)
	firstLine, _, _ := strings.Cut(text, "\n")
	return strings.TrimRight(firstLine, blanks) == dashes && hasFrontMatter(text)
}

// startOf decodes enough of a file to show a delimiter, even in UTF-16.
func startOf(data []byte) string {
	const length = 8 // bytes, with the byte-order mark
	start, _, _ := charset.Decode(data[:min(len(data), length)])
	return start
}

func hasFrontMatter(text string) bool {
	s, faults := Format{}.Split(text)
	return s.HasFrontMatter() || faults != nil
}

// Split cuts text into front matter and body. Without front matter, all of it is
// the body, and fields that are added will be YAML.
func (Format) Split(text string) (syntax.Sections, problem.List) {
	start := firstLineWithText(text)
	s, faults := splitDelimited(text, start)
	if s.Language == nil && startsWithJSON(text[start:]) {
		s, faults = splitJSON(text, start)
	}
	if s.Language == nil {
		return syntax.Sections{Body: text, Language: yaml.Language{}}, faults
	}
	return s, faults
}

// Join writes a file's text, and adds delimiters where it has come to need them.
func (f Format) Join(s syntax.Sections) string {
	undelimited := s.Open == "" || s.Close == ""
	if undelimited && s.Language != (json.Language{}) {
		s.Open, s.Close = "", ""
		// A body that starts like front matter needs real front matter above it.
		if s.Fields != "" || hasFrontMatter(s.Body) {
			s = f.AddFrontMatter(s)
		}
	}
	return s.Open + s.Fields + s.Close + s.Body
}

// AddFrontMatter gives s the delimiters of front matter, if it has none.
func (Format) AddFrontMatter(s syntax.Sections) syntax.Sections {
	if s.Open != "" {
		return s
	}
	switch s.Language.(type) {
	case json.Language: // its braces are its delimiters
	case toml.Language:
		s.Open, s.Close = pluses+"\n", pluses+"\n"
	default:
		s.Open, s.Close = dashes+"\n", dashes+"\n"
	}
	return s
}
