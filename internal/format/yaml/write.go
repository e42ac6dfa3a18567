package yaml

import (
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// write returns the text of a document.
func write(root *syntax.Entry) string {
	var w writer
	if n := root.Node; n.Shape == syntax.Block && n.IsMap && len(n.Entries) == 0 && root.Head == "" {
		return root.Comments + n.Opening + root.Foot // a file without fields needs no {}
	}
	w.entry(root, 0, true, false)
	return w.String()
}

type writer struct {
	strings.Builder
	afterKeptText bool // the last lines were |+ text, which would take blank lines as its own
}

func (w *writer) put(parts ...string) {
	for _, part := range parts {
		if w.afterKeptText {
			part = strings.TrimLeft(part, "\r\n")
			w.afterKeptText = part == ""
		}
		w.WriteString(part)
	}
}

// lead writes what stands above e, and above the entries that share its line.
func (w *writer) lead(e *syntax.Entry, first bool) {
	if !first || syntax.HasComment(e.Gap) {
		w.put(e.Gap)
	}
	w.put(e.Comments)
	if n := e.Node; n.Shape == syntax.Block && n.Inline && len(n.Entries) > 0 {
		w.put(n.Opening)
		w.lead(n.Entries[0].At(e.Indent), true)
	}
}

// entry writes e and its lines. If inline, it continues its holder's line.
func (w *writer) entry(e *syntax.Entry, indent int, first, inline bool) {
	e = e.At(indent)
	if !inline {
		w.lead(e, first)
		w.put(syntax.Spaces(indent))
	}
	n := e.Node
	w.put(e.Head, e.Sep, n.Props)
	switch {
	case n.Shape == syntax.Block && len(n.Entries) == 0:
		// A block cannot be empty, so it is written in brackets.
		touchesHead := e.Sep == "" && e.Head != ""
		if touchesHead || n.Props != "" {
			w.put(" ")
		}
		w.put(n.Brackets(), e.Trail, "\n", n.Opening)
	case n.Shape == syntax.Block:
		if !n.Inline {
			w.put(e.Trail, "\n", n.Opening)
		}
		for i, child := range n.Entries {
			w.entry(child, indent+n.Offset, i == 0, i == 0 && n.Inline)
		}
	default:
		n.WriteFlow(&w.Builder, indent)
		w.put(e.Trail, "\n", n.Lines)
		w.afterKeptText = n.Shape == syntax.BlockText && strings.Contains(n.Text, "+")
	}
	w.put(e.Foot)
}
