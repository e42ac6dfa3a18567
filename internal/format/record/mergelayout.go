package record

import "github.com/stet-content/stet/internal/format/record/syntax"

// A layout is how a collection is written in relation to its holder.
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

// mergeLayout returns the merged entry of a collection, still with one side's entries.
func (m *merger) mergeLayout(at location, v three[*version], placed three[*syntax.Entry]) *syntax.Entry {
	// The side that changed the layout decides, unless it put in brackets what the
	// other's entries cannot stand in.
	side, other := Ours, Theirs
	if layoutOf(placed.ours) == layoutOf(placed.base) {
		side, other = Theirs, Ours
	}
	otherNode := placed.of(other).Node
	if placed.of(side).Node.Shape == syntax.Flow && otherNode.Shape == syntax.Block && !m.blocks.FitsFlow(otherNode) {
		side = other
	}
	e := m.takeValue(at, v, placed, side)
	n := e.Node

	// What a side in another shape has around its entries does not carry over.
	nodes := each(placed, func(e *syntax.Entry) *syntax.Node {
		if e == nil || e.Node.Shape != n.Shape {
			return nil
		}
		return e.Node
	})
	if nodes.ours == nil || nodes.theirs == nil {
		return e
	}
	if nodes.base == nil {
		nodes.base = &syntax.Node{}
	}
	if n.Shape == syntax.Flow {
		// A side that emptied the brackets closed them up too, but the other's entries need the room.
		nodes = each(nodes, func(side *syntax.Node) *syntax.Node {
			if len(side.Entries) == 0 && !syntax.HasComment(side.Closing) {
				return nodes.base
			}
			return side
		})
	}
	n.Comma = pickChanged(each(nodes, func(n *syntax.Node) bool { return n.Comma }))
	n.Opening = mergeGap(each(nodes, func(n *syntax.Node) string { return n.Opening }))
	n.Closing = mergeGap(each(nodes, func(n *syntax.Node) string { return n.Closing }))
	return e
}
