package toml

import "github.com/stet-content/stet/internal/format/record/syntax"

// A table is a table or an array of tables that later statements may add to.
//
// TOML forbids defining anything twice. Such a statement gets an entry of its
// own here, and so is reported as the duplicate key that it is.
type table struct {
	entry    *syntax.Entry
	depth    int
	children map[string]*table
	lastItem *table // of an array of tables
}

// isImplied reports whether t is so far known only from a longer header.
func (t *table) isImplied() bool {
	return t != nil && t.entry.Head == "" && t.entry.Node.IsMap && !t.entry.Node.Inline
}

// add makes e a table under t, with that node.
func (t *table) add(e *syntax.Entry, n *syntax.Node) *table {
	e.Node = n
	holder := t.entry.Node
	holder.Entries = append(holder.Entries, e)
	child := &table{entry: e, depth: t.depth + 1}
	if !holder.IsMap {
		t.lastItem = child
		return child
	}
	if t.children == nil {
		t.children = map[string]*table{}
	}
	t.children[e.Key] = child
	return child
}

// open returns the table that the header e opens, whose keys start from t.
func (t *table) open(keys []string, e *syntax.Entry, isItem bool) *table {
	newTable := func() *syntax.Node { return &syntax.Node{Shape: syntax.Block, IsMap: true} }
	for _, key := range keys[:len(keys)-1] {
		child := t.children[key]
		switch {
		case child == nil:
			t = t.add(&syntax.Entry{Key: key, Line: e.Line}, newTable())
		case child.lastItem != nil:
			t = child.lastItem
		default:
			t = child
		}
	}
	known := t.children[e.Key]
	switch {
	case isItem:
		if known == nil || known.lastItem == nil {
			known = t.add(&syntax.Entry{Key: e.Key, Line: e.Line}, &syntax.Node{Shape: syntax.Block})
		}
		e.Key = ""
		return known.add(e, newTable())
	case known.isImplied():
		e.Node = known.entry.Node
		*known.entry = *e
		return known
	}
	return t.add(e, newTable())
}

// addValue adds e under t, in the tables that its dotted keys name.
func (t *table) addValue(keys []string, e *syntax.Entry) {
	shape := t.entry.Node.Shape
	for _, key := range keys[:len(keys)-1] {
		child := t.children[key]
		if child.isImplied() {
			child.entry.Node.Inline = true
		}
		if child == nil || !child.entry.Node.Inline {
			child = t.add(&syntax.Entry{Key: key, Line: e.Line}, &syntax.Node{Shape: shape, IsMap: true, Inline: true})
			if shape == syntax.Flow {
				child.entry.Gap = e.Gap
			}
		}
		t = child
	}
	t.entry.Node.Entries = append(t.entry.Node.Entries, e)
}
