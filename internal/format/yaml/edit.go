package yaml

import (
	"strings"

	yamlv3 "gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// Put replaces the value at a place.
func (Language) Put(at syntax.Place, v value.Literal, plain bool) {
	replace(at, literalNode(at, v, plain))
}

// PutEmpty replaces the value at a place with an empty map or list.
func (Language) PutEmpty(at syntax.Place, kind value.Kind) {
	n := &syntax.Node{Shape: syntax.Block, IsMap: kind == value.Map}
	if at.InFlow {
		n.Shape = syntax.Flow
	}
	replace(at, n)
}

// NewEntry returns a field or an item whose value is left out.
func (Language) NewEntry(in syntax.Place, key string) *syntax.Entry {
	null := &syntax.Node{Origin: origin{&yamlv3.Node{Kind: yamlv3.ScalarNode}}}
	e := &syntax.Entry{Key: key, Node: null}
	holder := in.Entry.Node
	quoter := value.Quoter{InFlow: holder.Shape == syntax.Flow, Encoding: in.Encoding}
	switch {
	case holder.IsMap && quoter.InFlow:
		e.Head = quoter.Key(key, " ")
	case holder.IsMap:
		e.Head = quoter.Key(key, "\n"+syntax.Spaces(in.Entry.Indent))
	case holder.Shape == syntax.Block:
		e.Head = "-"
	}
	return e
}

// literalNode writes a literal for a place: as its author wrote it if that can
// stand there, and otherwise in the style of the value that it replaces.
func literalNode(at syntax.Place, literal value.Literal, plain bool) *syntax.Node {
	if source, ok := literal.Source(); ok && !plain {
		if n := sourceNode(at, source); n != nil {
			return n
		}
	}
	v := literal.Value()
	if v.Kind != value.String {
		return flowNode(v)
	}
	style := stringStyle{Quoter: value.Quoter{InFlow: at.InFlow || plain, Encoding: at.Encoding}}
	if old := libraryNode(at.Entry.Node.Origin); old != nil && old.Kind == yamlv3.ScalarNode {
		style.previous = old.Style
	}
	if style.wantsBlock(v.Text) {
		return style.blockNode(v.Text, textColumn(at))
	}
	return style.oneLineNode(v.Text)
}

// sourceNode lays out YAML source for a place, or returns nil if it cannot stand there as it is.
func sourceNode(at syntax.Place, source string) *syntax.Node {
	text, _, _ := charset.Decode([]byte(source))
	root, ok := scanFragment(text)
	if !ok || len(root.Anchors()) > 0 {
		return nil // its anchors could capture the document's aliases
	}
	n := root.Node
	if n.Shape == syntax.BlockText || strings.Contains(n.Text, "\n") {
		return nil
	}
	if n.Shape == syntax.Block {
		if at.InFlow {
			return nil
		}
		// The comments above the source would be lost with its root entry.
		if len(n.Entries) > 0 && !strings.Contains(root.Comments, "---") {
			first := n.Entries[0]
			first.Comments = syntax.Shift(root.Comments, 0, first.Indent)
		}
	}
	return root.Moved(at.Entry.Indent).Node
}

// flowNode writes v on one line.
func flowNode(v *value.Value) *syntax.Node {
	if root, ok := scanFragment(v.Flow() + "\n"); ok {
		return root.Node
	}
	// As a string it is another value, so the caller's check will refuse it.
	return stringStyle{Quoter: value.Quoter{InFlow: true}}.oneLineNode(v.String())
}

// scanFragment returns the tree of text, if that is one document.
func scanFragment(text string) (root *syntax.Entry, ok bool) {
	documents, faults := parseDocuments(text, content.DefaultLimits())
	if faults != nil || len(documents) != 1 {
		return nil, false
	}
	return scan(text, documents[0])
}

// replace puts n at a place. An anchor stays, so that its aliases follow the new value.
func replace(at syntax.Place, n *syntax.Node) {
	if old := libraryNode(at.Entry.Node.Origin); old != nil && old.Anchor != "" {
		n.Props = "&" + old.Anchor + " " + n.Props
	}
	if n.Shape == syntax.Block {
		maps, lists := blockOffsets(at.Root)
		n.Offset = lists
		if n.IsMap {
			n.Offset = maps
		}
	}
	setNode(at.Entry, n)
}

// setNode makes n the value of e, and fits the space around it. The text of n
// must be indented for e.
func setNode(e *syntax.Entry, n *syntax.Node) {
	old := e.Node
	e.Node = n
	e.Source = ""
	n.Props = strings.TrimSpace(n.Props)

	leftOut := n.Shape == syntax.Scalar && n.Text == ""
	nothingOnLine := n.Shape == syntax.Block || leftOut
	keepsSep := e.Sep != "" && old.Shape != syntax.Block && n.Shape != syntax.BlockText && !nothingOnLine
	if !keepsSep {
		// A comment between the key and the old value moves above the key.
		if i := strings.IndexByte(e.Sep, '#'); i >= 0 {
			e.Comments += syntax.Spaces(e.Indent) + strings.TrimSpace(e.Sep[i:]) + "\n"
		}
		e.Sep = " "
	}
	if n.Shape == syntax.Block {
		placeBlock(e, n)
	}
	endsAtHead := nothingOnLine && n.Props == "" && !n.Inline
	if e.Head == "" || endsAtHead {
		e.Sep = ""
	}
	if n.Props != "" && !nothingOnLine {
		n.Props += " "
	}
}

// placeBlock decides whether the block n starts on e's line, and how far it is indented.
func placeBlock(e *syntax.Entry, n *syntax.Node) {
	isItem := e.Head == "-"
	isRoot := e.Head == ""
	lineIsFree := n.Props == "" && !syntax.HasComment(e.Trail)
	followsKey := !isItem && !isRoot
	n.Inline = lineIsFree && !followsKey
	// Only a list below a key may stand at its holder's own column.
	needsIndent := n.IsMap || isItem
	switch {
	case n.Inline && isItem:
		n.Offset = len("- ")
	case n.Inline:
		n.Offset = 0
	case n.Offset == 0 && !isRoot && needsIndent:
		n.Offset = defaultOffset
	}
}

const defaultOffset = 2

// blockOffsets returns how far the document under root, which may be nil,
// indents a map and a list below a key. The first of each sets the example.
func blockOffsets(root *syntax.Entry) (maps, lists int) {
	maps, lists = -1, -1
	if root != nil {
		root.Walk(func(e *syntax.Entry) {
			n := e.Node
			switch {
			case n.Shape != syntax.Block || !strings.HasSuffix(e.Head, ":"):
			case n.IsMap && maps < 0:
				maps = n.Offset
			case !n.IsMap && lists < 0:
				lists = n.Offset
			}
		})
	}
	if maps < 0 {
		maps = defaultOffset
	}
	if lists < 0 {
		lists = maps
	}
	return maps, lists
}

// textColumn returns how far block text is indented at a place.
func textColumn(at syntax.Place) int {
	if column, ok := at.Entry.Node.TextColumn(); ok {
		return column
	}
	maps, _ := blockOffsets(at.Root)
	return at.Entry.Indent + max(maps, defaultOffset)
}
