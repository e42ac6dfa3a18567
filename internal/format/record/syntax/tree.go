// Package syntax holds a YAML document as a tree that keeps every byte, so
// that one part can be replaced or moved and the rest written back as it was.
//
// yaml.v3 decides what the document means. This package only finds where each
// of its nodes stands in the text.
package syntax

import (
	"strings"

	"gopkg.in/yaml.v3"
)

// A Shape is how a value is written.
type Shape uint8

// The shapes.
const (
	Scalar    Shape = iota // plain, quoted, an alias, or nothing at all
	BlockText              // | or >
	Block                  // a map or list with one entry to a line
	Flow                   // a map or list in brackets
)

// A Node is a value as it is written.
type Node struct {
	Origin *yaml.Node // what a scalar means; for a collection, what it first meant
	Shape  Shape
	Props  string // anchor and tag
	Text   string // a scalar, or the header of block text
	Lines  string // the lines of block text

	IsMap   bool
	Entries []*Entry
	Opening string // the gap before the first entry
	Closing string // the gap before the closing bracket
	Comma   bool   // a comma follows the last entry
	Inline  bool   // the first entry shares its holder's line, as in "- a: 1"
	Offset  int    // how much further than its holder a block is indented
}

// An Entry is a field of a map, an item of a list, or a document's root.
// Its parts are written in the order below.
type Entry struct {
	Gap      string // blank lines above, and the comments that they set apart
	Comments string // the comment lines directly above
	Head     string // "key:" or "-"
	Sep      string
	Node     *Node
	Trail    string // the rest of the first line; in brackets, what precedes the comma
	Foot     string // deeper comments below; in brackets, the comment after the comma

	Key    string
	Line   int
	Indent int    // the column that the text of these parts is indented for
	Source string // the text from Head to the end of Node; "" unless it was scanned
}

// IsCollection reports whether n is a map or a list.
func (n *Node) IsCollection() bool { return n.Shape == Block || n.Shape == Flow }

// Find returns the position of the entry with that key, or -1.
func (n *Node) Find(key string) int {
	for i, e := range n.Entries {
		if n.IsMap && e.Key == key {
			return i
		}
	}
	return -1
}

// Walk calls visit for e and every entry under it, in order.
func (e *Entry) Walk(visit func(*Entry)) {
	visit(e)
	for _, child := range e.Node.Entries {
		child.Walk(visit)
	}
}

// AllComments returns every comment in and around e, in order, each from its "#".
func (e *Entry) AllComments() []string { return e.appendComments(nil) }

func (e *Entry) appendComments(found []string) []string {
	add := func(parts ...string) {
		for _, part := range parts {
			for line := range strings.Lines(part) {
				if i := strings.IndexByte(line, '#'); i >= 0 {
					found = append(found, strings.TrimSpace(line[i:]))
				}
			}
		}
	}
	add(e.Gap, e.Comments, e.Sep, e.Trail, e.Node.Opening)
	for _, child := range e.Node.Entries {
		found = child.appendComments(found)
	}
	add(e.Node.Closing, e.Foot)
	return found
}

// EndsInText reports whether the last thing written for e is block text.
func (e *Entry) EndsInText() bool {
	n := e.Node
	if e.Foot == "" && n.Shape == Block && len(n.Entries) > 0 {
		return n.Entries[len(n.Entries)-1].EndsInText()
	}
	return e.Foot == "" && n.Shape == BlockText
}

// HasComment reports whether the text between two values holds a comment.
func HasComment(gap string) bool { return strings.Contains(gap, "#") }

// Moved returns a copy of e and its node, indented for another column.
func (e *Entry) Moved(indent int) *Entry {
	if e == nil {
		return nil
	}
	moved, node := *e, *e.Node
	moved.Node, moved.Indent = &node, indent
	if indent == e.Indent {
		return &moved
	}
	moved.Source = ""
	for _, lines := range []*string{&moved.Gap, &moved.Comments, &moved.Foot, &node.Lines, &node.Opening} {
		if strings.HasSuffix(*lines, "\n") {
			*lines = Shift(*lines, e.Indent, indent)
		} else {
			*lines = shiftRest(*lines, e.Indent, indent)
		}
	}
	for _, text := range []*string{&moved.Head, &moved.Sep, &moved.Trail, &node.Props, &node.Text, &node.Closing} {
		*text = shiftRest(*text, e.Indent, indent)
	}
	return &moved
}

// Shift moves lines from one indentation to another. Empty lines, and lines
// that are indented less, stay as they are.
func Shift(lines string, from, to int) string {
	if from == to {
		return lines
	}
	var out strings.Builder
	for line := range strings.Lines(lines) {
		if Indentation(line) >= from && line != "\n" && line != "\r\n" {
			out.WriteString(Spaces(to))
			line = line[from:]
		}
		out.WriteString(line)
	}
	return out.String()
}

// shiftRest shifts text that starts in the middle of a line.
func shiftRest(text string, from, to int) string {
	first, rest, ok := strings.Cut(text, "\n")
	if !ok {
		return text
	}
	if rest == "" || rest[len(rest)-1] == '\n' { // what follows the text starts its last line
		shifted := Shift(rest+"|", from, to)
		return first + "\n" + shifted[:len(shifted)-1]
	}
	return first + "\n" + Shift(rest, from, to)
}

// Indentation counts the spaces that line starts with.
func Indentation(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// Spaces returns n spaces.
func Spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }
