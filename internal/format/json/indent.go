package json

import (
	"cmp"
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

const defaultUnit = "  "

// IndentUnit returns one level of the text's indentation, or "" if no entry starts a line.
func (Language) IndentUnit(fields string) string {
	for line := range strings.Lines(fields) {
		rest := strings.TrimLeft(line, " \t")
		startsEntry := rest != "" && strings.IndexByte(`"{[`, rest[0]) >= 0
		if startsEntry && len(rest) < len(line) {
			return line[:len(line)-len(rest)]
		}
	}
	return ""
}

// Reindent replaces each level of indentation. No value changes, since a string cannot span lines.
func (Language) Reindent(fields, from, to string) string {
	var out strings.Builder
	for line := range strings.Lines(fields) {
		for strings.HasPrefix(line, from) {
			line = line[len(from):]
			out.WriteString(to)
		}
		out.WriteString(line)
	}
	return out.String()
}

// lineIndent returns the indentation of the entry at a place, and whether its value may span lines.
func lineIndent(at syntax.Place) (indent string, ownLine bool) {
	if indent, ok := syntax.LastIndent(at.Entry.Node.Closing); ok {
		return indent, true
	}
	if !at.InFlow {
		return "", true // the root
	}
	return syntax.LastIndent(at.Entry.Gap)
}

// indentUnit returns how far the document indents the root's entries.
func indentUnit(at syntax.Place) string {
	if at.Root == nil {
		return defaultUnit
	}
	unit, _ := syntax.LastIndent(at.Root.Node.Opening)
	return cmp.Or(unit, defaultUnit)
}
