package syntax

import (
	"slices"
	"strings"
)

// Insert adds child at position i of e's collection, spaced like its neighbours.
func (e *Entry) Insert(i int, child *Entry) {
	n := e.Node
	child.Indent = e.Indent
	if n.Shape == Flow || !n.IsMap {
		child.Gap = n.spacingAt(len(n.Entries) - 1)
	}
	if len(n.Entries) > 0 {
		first := n.Entries[0]
		if n.Shape == Flow {
			child.Indent = first.Indent
		} else if i == 0 && !HasComment(first.Gap) {
			// The first entry's gap was never written, and would now show.
			first.Gap = child.Gap
		}
	}
	n.Entries = slices.Insert(n.Entries, i, child)
}

// SetOpening finishes a collection that was just scanned. It gives the first
// entry's gap to the collection, and gives that entry the gap that it would need
// further down, so that entries can change places.
func (n *Node) SetOpening() {
	if len(n.Entries) > 0 {
		n.Opening = n.Entries[0].Gap
		n.Entries[0].Gap = n.spacingAt(1)
	}
}

// spacingAt returns the gap before entry i, without its comments.
func (n *Node) spacingAt(i int) string {
	gap := ""
	if i >= 0 && i < len(n.Entries) {
		gap = n.Entries[i].Gap
	} else if n.Shape == Flow {
		// With no entry to follow, the opening bracket shows whether entries get a line each.
		gap = n.Opening
		if !strings.Contains(gap, "\n") {
			return " "
		}
	}
	lastLineEnd := strings.LastIndexByte(gap, '\n')
	switch {
	case !HasComment(gap):
		return gap
	case n.Shape != Flow:
		return "\n"
	case lastLineEnd < 0:
		return " "
	}
	return gap[lastLineEnd:]
}

// Remove takes entry i out of e's collection. The comments above it stay.
func (e *Entry) Remove(i int) {
	n := e.Node
	removed := n.Entries[i]
	n.Entries = slices.Delete(n.Entries, i, i+1)
	if n.Shape == Flow {
		n.keepFlowComments(removed, i)
	} else {
		n.keepBlockComments(removed, i)
	}
}

// keepFlowComments hands the comments above a removed entry to what is now at its position.
func (n *Node) keepFlowComments(removed *Entry, i int) {
	switch {
	case len(n.Entries) == 0 && !HasComment(n.Opening+n.Closing):
		n.Closing = ""
	case !HasComment(removed.Gap):
	case i < len(n.Entries):
		next := n.Entries[i]
		comments := removed.Gap[:strings.LastIndexByte(removed.Gap, '\n')+1]
		next.Gap = comments + strings.TrimPrefix(next.Gap, "\n")
	default:
		n.Closing = removed.Gap + strings.TrimLeft(n.Closing, " \n")
	}
}

// keepBlockComments hands the lines above a removed entry to its nearest neighbour.
func (n *Node) keepBlockComments(removed *Entry, i int) {
	if i == 0 && !HasComment(removed.Gap) {
		removed.Gap = "" // it was never written; see SetOpening
	}
	lead := removed.Gap + removed.Comments
	switch {
	case i < len(n.Entries):
		next := n.Entries[i]
		if HasComment(lead) || next.Gap == "" {
			next.Gap = lead + next.Gap
		}
	case !HasComment(lead):
	case i > 0:
		n.Entries[i-1].Foot += lead
	default:
		n.Opening += lead
	}
}
