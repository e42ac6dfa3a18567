package toml

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// This file moves values into and out of brackets. It changes only copies, since
// a merged tree shares its entries with the sides.

// FitsFlow reports whether a Block has only plain values, and no comments.
func (Language) FitsFlow(n *syntax.Node) bool {
	isTable := func(e *syntax.Entry) bool { return e.Node.Shape == syntax.Block }
	return !slices.ContainsFunc(n.Entries, isTable) && len((&syntax.Entry{Node: n}).AllComments()) == 0
}

// EnterFlow fits an entry that had a line of its own to brackets. It drops the entry's comments.
func (Language) EnterFlow(e *syntax.Entry) {
	*e = syntax.Entry{Gap: " ", Key: e.Key, Line: e.Line, Node: asFlow(e.Node)}
}

// LeaveFlow fits an entry that stood in brackets to a line of its own.
func (Language) LeaveFlow(e *syntax.Entry, inMap bool) {
	e.Comments = ""
	for line := range strings.Lines(e.Gap + "\n" + e.Trail) {
		if syntax.HasComment(line) {
			e.Comments += strings.TrimSpace(line) + "\n"
		}
	}
	e.Gap = ""
	if !inMap {
		e.Gap = "\n"
	}
	e.Trail = e.Foot // the comment after the comma now ends the line
	e.Foot = ""
}

// Respace does nothing: Write finds a place for every comment.
func (Language) Respace(*syntax.Entry) {}

// Reparse renews the meaning of a string whose source was merged.
func (Language) Reparse(n *syntax.Node, _ int) bool {
	text, ok := unquote(n.Text)
	*n = *syntax.NewScalar(n.Text, &value.Value{Kind: value.String, Text: text}, styleOf(n.Text))
	return ok
}

// asFlow returns n in brackets, if it is a Block.
func asFlow(n *syntax.Node) *syntax.Node {
	if n.Shape != syntax.Block {
		return n
	}
	flow := &syntax.Node{Origin: n.Origin, Shape: syntax.Flow, IsMap: n.IsMap}
	for _, e := range n.Entries {
		entry := *e
		Language{}.EnterFlow(&entry)
		flow.Entries = append(flow.Entries, &entry)
	}
	if len(flow.Entries) > 0 {
		padBraces(flow)
	}
	return flow
}

// padBraces puts the customary spaces inside an inline table's braces.
func padBraces(n *syntax.Node) {
	if n.IsMap && n.Closing == "" {
		n.Opening, n.Closing = " ", " "
	}
}

// asBlock returns the map or list n with its entries on lines of their own.
func asBlock(n *syntax.Node) *syntax.Node {
	if n.Shape == syntax.Block {
		return n
	}
	block := &syntax.Node{Origin: n.Origin, Shape: syntax.Block, IsMap: n.IsMap}
	for _, comment := range (&syntax.Entry{Gap: n.Opening, Foot: n.Closing, Node: &syntax.Node{}}).AllComments() {
		block.Opening += comment + "\n"
	}
	for _, e := range n.Entries {
		entry := *e
		Language{}.LeaveFlow(&entry, n.IsMap)
		block.Entries = append(block.Entries, &entry)
	}
	return block
}

// flatten returns a value as WriteFlow needs it: each field has a Head that fits,
// and the tables that dotted keys made are dissolved into their holder.
func flatten(n *syntax.Node) *syntax.Node {
	if n.Shape != syntax.Flow {
		return n
	}
	flat := *n
	flat.Entries = appendFlat(make([]*syntax.Entry, 0, len(n.Entries)), n, nil)
	return &flat
}

// appendFlat appends the entries of n, whose keys follow prefix.
func appendFlat(flat []*syntax.Entry, n *syntax.Node, prefix []string) []*syntax.Entry {
	for _, e := range n.Entries {
		keys := append(slices.Clip(prefix), e.Key)
		if n.IsMap && e.Node.Inline && len(e.Node.Entries) > 0 {
			first := len(flat)
			flat = appendFlat(flat, e.Node, keys)
			flat[first].Gap = e.Gap
			continue
		}
		entry := *e
		entry.Node = flatten(asFlow(e.Node))
		if n.IsMap && !spells(e.Head, keys) {
			entry.Head, entry.Sep = dottedKey(keys)+" =", " "
		}
		flat = append(flat, &entry)
	}
	return flat
}
