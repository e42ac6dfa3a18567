package syntax

import "github.com/stet-content/stet/internal/format/record/value"

// This file serves the languages that have no aliases or tags. They build the
// tree as they parse, and their values follow from it.

type plainOrigin struct {
	value *value.Value
	style int
}

func (o plainOrigin) Value() *value.Value { return o.value }
func (plainOrigin) Tag() string           { return "" }
func (o plainOrigin) Style() int          { return o.style }

// A treeOrigin carries a document's tree from Parse to Scan.
type treeOrigin struct {
	plainOrigin
	root *Entry
}

// NewScalar returns the node for v, which is written as text in that style.
func NewScalar(text string, v *value.Value, style int) *Node {
	return &Node{Origin: plainOrigin{v, style}, Text: text}
}

// NewCollection returns a map or list without entries.
func NewCollection(shape Shape, kind value.Kind) *Node {
	return &Node{Origin: plainOrigin{value: &value.Value{Kind: kind}}, Shape: shape, IsMap: kind == value.Map}
}

// ParsedTree returns what the tree of a document means. [TreeOf] gets the tree back.
func ParsedTree(root *Entry) Parsed {
	parsed := Parsed{Documents: 1}
	parsed.Root = parsed.valueOf(root)
	parsed.Origin = treeOrigin{plainOrigin{value: parsed.Root}, root}
	return parsed
}

// TreeOf returns the tree behind the Origin of a [ParsedTree], or nil if o is nil.
func TreeOf(o Origin) *Entry {
	tree, _ := o.(treeOrigin)
	return tree.root
}

// valueOf returns e's value with its lines, and gives each collection its Origin.
func (p *Parsed) valueOf(e *Entry) *value.Value {
	n := e.Node
	if !n.IsCollection() {
		return n.Origin.Value()
	}
	v := &value.Value{Kind: value.List, Line: e.Line}
	n.Origin = plainOrigin{value: v}
	if !n.IsMap {
		v.Items = make([]*value.Value, len(n.Entries))
		for i, item := range n.Entries {
			v.Items[i] = p.valueOf(item)
		}
		return v
	}
	v.Kind = value.Map
	v.Pairs = make([]value.Pair, len(n.Entries))
	for i, field := range n.Entries {
		v.Pairs[i] = value.Pair{Key: field.Key, Line: field.Line, Value: p.valueOf(field)}
	}
	p.Duplicates = AppendDuplicates(p.Duplicates, v.Pairs)
	return v
}
