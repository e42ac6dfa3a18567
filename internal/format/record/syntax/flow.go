package syntax

import "strings"

// Brackets returns n as it is written when it is empty.
func (n *Node) Brackets() string {
	if n.IsMap {
		return "{}"
	}
	return "[]"
}

// WriteFlow writes the Text of a scalar, or a collection in brackets whose holder
// has that indent. Every language writes brackets and commas this way.
func (n *Node) WriteFlow(out *strings.Builder, indent int) {
	if n.Shape != Flow {
		out.WriteString(n.Text)
		return
	}
	afterComment := false
	writeGap := func(gap string) {
		// A comment may run to the end of its line, so what follows needs a new one.
		if afterComment && !strings.HasPrefix(gap, "\n") {
			gap = "\n" + Spaces(indent+2) + strings.TrimLeft(gap, " ")
		}
		out.WriteString(gap)
	}
	out.WriteByte(n.Brackets()[0])
	if len(n.Entries) == 0 && HasComment(n.Opening) {
		writeGap(strings.TrimRight(n.Opening, " \t\n"))
		afterComment = true
	}
	for i, e := range n.Entries {
		e = e.At(indent)
		if i == 0 {
			writeGap(openingAbove(n.Opening, e.Gap))
		}
		// The first entry's own gap is made up, unless it brought comments; see SetOpening.
		if i > 0 || HasComment(e.Gap) {
			writeGap(e.Gap)
		}
		out.WriteString(e.Head)
		out.WriteString(e.Sep)
		out.WriteString(e.Node.Props)
		e.Node.WriteFlow(out, indent)
		if i < len(n.Entries)-1 || n.Comma {
			out.WriteString(e.Trail)
			out.WriteByte(',')
		}
		out.WriteString(e.Foot)
		afterComment = e.Foot != ""
	}
	writeGap(n.Closing)
	out.WriteByte(n.Brackets()[1])
}

// openingAbove returns a collection's Opening, less the line that its first entry's gap would leave blank.
func openingAbove(opening, gap string) string {
	if HasComment(gap) && strings.HasPrefix(gap, "\n") {
		return strings.TrimRight(opening, " \t\n")
	}
	return opening
}
