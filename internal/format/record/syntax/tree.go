package syntax

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record/value"
)

// A Shape is how a value is written.
type Shape uint8

// The shapes.
const (
	Scalar    Shape = iota // a single value that is all in Text, or is left out
	BlockText              // a string on indented Lines, below a header such as YAML's |
	Block                  // a map or list with its entries on lines of their own
	Flow                   // a map or list in brackets, with commas
)

// An Origin is a language's own account of a node. The language may keep in it
// whatever else it needs to write the node back; a merge carries it along.
type Origin interface {
	// Value returns the value as it is written: an alias is only a name.
	Value() *value.Value
	// Tag returns a type that is written out, such as YAML's !Ref, or "".
	Tag() string
	// Style tells apart the ways to write a string, such as its kind of quotes.
	// Styles are only compared.
	Style() int
}

// A Node is a value as it is written.
type Node struct {
	Origin Origin // what a scalar means; for a collection, what it meant when it was read
	Props  string // what stands before the value: YAML's anchor and tag
	Text   string // a scalar, or the header of block text
	Lines  string // the lines of block text

	Entries []*Entry
	Opening string // the gap before the first entry
	Closing string // the gap before the closing bracket
	Offset  int    // how much further than its holder a block is indented

	Shape  Shape
	IsMap  bool
	Comma  bool // a comma follows the last entry
	Inline bool // the first entry shares its holder's line, as in "- a: 1"
}

// An Entry is a field of a map, an item of a list, or a document's root.
// Its parts are written in the order below.
type Entry struct {
	Gap      string // blank lines above, and the comments that they set apart
	Comments string // the comment lines directly above
	Head     string // what introduces the value, such as "key:" or "-"
	Sep      string // the space between Head and Node
	Node     *Node
	Trail    string // the rest of the first line; in brackets, what precedes the comma
	Foot     string // deeper comments below; in brackets, the comment after the comma

	Key    string // the name that Head spells
	Line   int
	Indent int    // the column that the text of these parts is indented for
	Source string // the text from Head to the end of Node; "" unless it was scanned
}

// IsCollection reports whether n is a map or a list.
func (n *Node) IsCollection() bool { return n.Shape == Block || n.Shape == Flow }

// Find returns the position of the entry with that key, or -1.
func (n *Node) Find(key string) int {
	if !n.IsMap {
		return -1
	}
	return slices.IndexFunc(n.Entries, func(e *Entry) bool { return e.Key == key })
}

// Value returns what n says as it is written: an alias is only a name, and
// YAML's << is a field like any other.
func (n *Node) Value() *value.Value {
	if !n.IsCollection() {
		return n.Origin.Value()
	}
	if !n.IsMap {
		list := &value.Value{Kind: value.List, Items: make([]*value.Value, len(n.Entries))}
		for i, e := range n.Entries {
			list.Items[i] = e.Node.Value()
		}
		return list
	}
	fields := &value.Value{Kind: value.Map, Pairs: make([]value.Pair, len(n.Entries))}
	for i, e := range n.Entries {
		fields.Pairs[i] = value.Pair{Key: e.Key, Value: e.Node.Value()}
	}
	return fields
}

// IsAlias reports whether n refers to a value that is written elsewhere.
func (n *Node) IsAlias() bool { return !n.IsCollection() && n.Origin.Value().Kind == value.Alias }

// TextColumn returns how far the lines of block text are indented, if n has any.
func (n *Node) TextColumn() (column int, ok bool) {
	for line := range strings.Lines(n.Lines) {
		if strings.TrimSpace(line) != "" {
			return Indentation(line), true
		}
	}
	return 0, false
}

// Walk calls visit for e and every entry under it, in order.
func (e *Entry) Walk(visit func(*Entry)) {
	visit(e)
	for _, child := range e.Node.Entries {
		child.Walk(visit)
	}
}

// Anchors counts how often each name for aliases, such as &base, is defined under e.
func (e *Entry) Anchors() map[string]int {
	counts := map[string]int{}
	e.Walk(func(e *Entry) {
		for word := range strings.FieldsSeq(e.Node.Props) {
			if word[0] == '&' {
				counts[word]++
			}
		}
	})
	return counts
}

// EndsInText reports whether the last thing written for e is block text.
func (e *Entry) EndsInText() bool {
	if e.Foot != "" {
		return false
	}
	n := e.Node
	if n.Shape == Block && len(n.Entries) > 0 {
		return n.Entries[len(n.Entries)-1].EndsInText()
	}
	return n.Shape == BlockText
}
