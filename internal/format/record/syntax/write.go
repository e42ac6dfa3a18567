package syntax

import "strings"

// Write returns the text of a document.
func Write(root *Entry) string {
	var w writer
	if n := root.Node; n.Shape == Block && n.IsMap && len(n.Entries) == 0 && root.Head == "" {
		return root.Comments + n.Opening + root.Foot
	}
	w.entry(root, 0, true, false)
	return w.String()
}

type writer struct {
	strings.Builder
	keeping bool // the last lines were |+ text, which would swallow blank lines
}

func (w *writer) put(parts ...string) {
	for _, part := range parts {
		if w.keeping {
			part = strings.TrimLeft(part, "\r\n")
			w.keeping = part == ""
		}
		w.WriteString(part)
	}
}

func at(e *Entry, indent int) *Entry {
	if e.Indent == indent {
		return e
	}
	return e.Moved(indent)
}

// lead writes what stands above e, and above the entries that share its line.
func (w *writer) lead(e *Entry, first bool) {
	if !first || HasComment(e.Gap) {
		w.put(e.Gap)
	}
	w.put(e.Comments)
	if n := e.Node; n.Shape == Block && n.Inline && len(n.Entries) > 0 {
		w.put(n.Opening)
		w.lead(at(n.Entries[0], e.Indent), true)
	}
}

func (w *writer) entry(e *Entry, indent int, first, inline bool) {
	e = at(e, indent)
	if !inline {
		w.lead(e, first)
		w.put(Spaces(indent))
	}
	n := e.Node
	w.put(e.Head, e.Sep, n.Props)
	switch {
	case n.Shape == Block && len(n.Entries) == 0:
		if e.Sep == "" && e.Head != "" || n.Props != "" {
			w.put(" ")
		}
		w.put(brackets(n), e.Trail, "\n", n.Opening)
	case n.Shape == Block:
		if !n.Inline {
			w.put(e.Trail, "\n", n.Opening)
		}
		for i, child := range n.Entries {
			w.entry(child, indent+n.Offset, i == 0, i == 0 && n.Inline)
		}
	default:
		w.flowValue(n, indent)
		w.put(e.Trail, "\n", n.Lines)
		w.keeping = n.Shape == BlockText && strings.Contains(n.Text, "+")
	}
	w.put(e.Foot)
}

func brackets(n *Node) string {
	if n.IsMap {
		return "{}"
	}
	return "[]"
}

func (w *writer) flowValue(n *Node, indent int) {
	if n.Shape != Flow {
		w.put(n.Text)
		return
	}
	w.put(brackets(n)[:1])
	comment := false
	gap := func(text string) {
		if comment && !strings.HasPrefix(text, "\n") {
			text = "\n" + Spaces(indent+2) + strings.TrimLeft(text, " ")
		}
		w.put(text)
	}
	for i, e := range n.Entries {
		e = at(e, indent)
		if i == 0 {
			gap(n.Opening)
		}
		if i > 0 || HasComment(e.Gap) {
			gap(e.Gap)
		}
		w.put(e.Head, e.Sep, e.Node.Props)
		w.flowValue(e.Node, indent)
		if i < len(n.Entries)-1 || n.Comma {
			w.put(e.Trail, ",")
		}
		w.put(e.Foot)
		comment = e.Foot != ""
	}
	gap(n.Closing)
	w.put(brackets(n)[1:])
}
