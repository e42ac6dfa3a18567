package syntax

import (
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// Hold makes n the value of e, and fits the space around it. The text of n
// must be indented for e.
func (e *Entry) Hold(n *Node) {
	old := e.Node
	e.Node, e.Source = n, ""
	n.Props = strings.TrimSpace(n.Props)
	bare := n.Shape == Block || n.Shape == Scalar && n.Text == ""
	fits := old != nil && old.Shape != Block && n.Shape != BlockText && !bare && e.Sep != ""
	if !fits {
		if i := strings.IndexByte(e.Sep, '#'); i >= 0 {
			e.Comments += Spaces(e.Indent) + strings.TrimSpace(e.Sep[i:]) + "\n"
		}
		e.Sep = " "
	}
	if n.Shape == Block {
		n.Inline = n.Props == "" && !HasComment(e.Trail) && (e.Head == "-" || e.Head == "")
		if n.Inline && e.Head == "-" {
			n.Offset = 2
		} else if n.Inline {
			n.Offset = 0
		} else if n.Offset == 0 && e.Head != "" && (n.IsMap || e.Head == "-") {
			n.Offset = 2
		}
	}
	if e.Head == "" || bare && n.Props == "" && !n.Inline {
		e.Sep = ""
	}
	if n.Props != "" && !bare {
		n.Props += " "
	}
}

// Blank returns a value that is left out, which reads as null.
func Blank() *Node { return &Node{Origin: &yaml.Node{Kind: yaml.ScalarNode}} }

// Insert adds an entry with that head at position i of e's collection, spaced
// like its neighbours. Its value is blank.
func (e *Entry) Insert(i int, key, head string) *Entry {
	n := e.Node
	child := &Entry{Key: key, Head: head, Indent: e.Indent, Node: Blank()}
	if n.Shape == Flow || !n.IsMap {
		child.Gap = n.gapAt(len(n.Entries) - 1)
	}
	if n.Shape == Flow && len(n.Entries) > 0 {
		child.Indent = n.Entries[0].Indent
	}
	if i == 0 && n.Shape == Block && len(n.Entries) > 0 && !HasComment(n.Entries[0].Gap) {
		n.Entries[0].Gap = child.Gap
	}
	n.Entries = slices.Insert(n.Entries, i, child)
	return child
}

// gapAt returns the spacing before entry i, without its comments.
func (n *Node) gapAt(i int) string {
	gap := ""
	if i >= 0 && i < len(n.Entries) {
		gap = n.Entries[i].Gap
	} else if n.Shape == Flow {
		if gap = n.Opening; !strings.Contains(gap, "\n") {
			return " "
		}
	}
	switch {
	case !HasComment(gap):
		return gap
	case n.Shape == Flow:
		return gap[strings.LastIndexByte(gap, '\n'):]
	}
	return "\n"
}

// Remove takes entry i out of e's collection. The comments above it stay.
func (e *Entry) Remove(i int) {
	n := e.Node
	gone := n.Entries[i]
	n.Entries = slices.Delete(n.Entries, i, i+1)
	if n.Shape == Flow {
		if len(n.Entries) == 0 && !HasComment(n.Opening+n.Closing) {
			n.Closing = ""
		} else if HasComment(gone.Gap) && i < len(n.Entries) {
			n.Entries[i].Gap = gone.Gap[:strings.LastIndexByte(gone.Gap, '\n')] + "\n" + strings.TrimPrefix(n.Entries[i].Gap, "\n")
		} else if HasComment(gone.Gap) {
			n.Closing = gone.Gap + strings.TrimLeft(n.Closing, " \n")
		}
		return
	}
	if i == 0 && !HasComment(gone.Gap) {
		gone.Gap = ""
	}
	lead := gone.Gap + gone.Comments
	switch {
	case i < len(n.Entries) && (HasComment(lead) || n.Entries[i].Gap == ""):
		n.Entries[i].Gap = lead + n.Entries[i].Gap
	case !HasComment(lead):
	case i > 0:
		n.Entries[i-1].Foot += lead
	default:
		n.Opening += lead
	}
}

// Offsets returns how far the document under root indents a map and a list
// below a key.
func Offsets(root *Entry) (maps, lists int) {
	maps, lists = -1, -1
	root.Walk(func(e *Entry) {
		switch n := e.Node; {
		case n.Shape != Block || !strings.HasSuffix(e.Head, ":"):
		case n.IsMap && maps < 0:
			maps = n.Offset
		case !n.IsMap && lists < 0:
			lists = n.Offset
		}
	})
	if maps < 0 {
		maps = 2
	}
	if lists < 0 {
		lists = maps
	}
	return maps, lists
}

// LeaveFlow fits an entry that stood in brackets to a line of its own.
func (e *Entry) LeaveFlow(inMap bool) {
	e.Comments = ""
	for line := range strings.Lines(e.Gap + "\n" + e.Trail) {
		if HasComment(line) {
			e.Comments += Spaces(e.Indent) + strings.TrimSpace(line) + "\n"
		}
	}
	e.Gap, e.Trail, e.Foot = "", e.Foot, ""
	if !inMap {
		e.Head = "-"
	} else if !strings.HasSuffix(e.Head, ":") {
		e.Head += ":"
	}
	if e.Sep == "" && (e.Node.Text != "" || e.Node.Shape == Flow) {
		e.Sep = " "
	}
}

// EnterFlow fits an entry that had a line of its own to brackets. It drops the
// entry's comments.
func (e *Entry) EnterFlow() {
	e.Gap, e.Comments, e.Sep, e.Trail, e.Foot = " ", "", " ", "", ""
	if e.Head == "-" {
		e.Head, e.Sep = "", ""
	}
}
