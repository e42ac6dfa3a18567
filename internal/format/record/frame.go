package record

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A layout is how a collection stands to its holder.
type layout struct {
	shape  syntax.Shape
	inline bool
	offset int
	sep    string
}

func layoutOf(e *syntax.Entry) layout {
	if e == nil {
		return layout{}
	}
	return layout{e.Node.Shape, e.Node.Inline, e.Node.Offset, e.Sep}
}

// frame returns the merged entry of a collection, but for its entries.
func frame(at spot, v three[*version], fitted three[*syntax.Entry]) *syntax.Entry {
	side, other := Ours, Theirs
	if layouts := each(fitted, layoutOf); layouts.ours == layouts.base {
		side, other = other, side
	}
	if n := fitted.of(other).Node; n.Shape == syntax.Block && fitted.of(side).Node.Shape == syntax.Flow && !fitsFlow(n) {
		side = other
	}
	e := takeValue(at, v, fitted, side)
	n := e.Node
	// What a side in another shape has around its entries does not carry over.
	nodes := each(fitted, func(e *syntax.Entry) *syntax.Node {
		if e == nil || e.Node.Shape != n.Shape {
			return nil
		}
		return e.Node
	})
	if nodes.ours != nil && nodes.theirs != nil {
		if nodes.base == nil {
			nodes.base = &syntax.Node{}
		}
		n.Comma = pick(each(nodes, func(n *syntax.Node) bool { return n.Comma }))
		n.Opening = mergeGap(each(nodes, func(n *syntax.Node) string { return n.Opening }))
		n.Closing = mergeGap(each(nodes, func(n *syntax.Node) string { return n.Closing }))
	}
	return e
}

// fitsFlow reports whether the entries of a block could stand in brackets as they are.
func fitsFlow(n *syntax.Node) bool {
	safe := func(text string) bool {
		return text != "" && (text[0] == '"' || text[0] == '\'' || !containsFlowSign(text))
	}
	return !syntax.HasComment(n.Opening) && !slices.ContainsFunc(n.Entries, func(e *syntax.Entry) bool {
		value := e.Node.Shape == syntax.Flow || e.Node.Shape == syntax.Scalar && safe(e.Node.Text)
		return !value || n.IsMap && containsFlowSign(e.Key) || len(e.AllComments()) > 0
	})
}

func containsFlowSign(text string) bool { return strings.ContainsAny(text, ",[]{}?:\n") }
