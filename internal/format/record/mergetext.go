package record

import (
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// text merges by line a string of several lines that both sides changed. The
// lines are those of the file where they are written alike, else of the value.
func (m *merger) text(at spot, v three[*version], fitted three[*syntax.Entry]) (*syntax.Entry, bool) {
	isText := each(v, func(w *version) bool { return w != nil && w.value.Kind == String && w.value.tag == v.ours.value.tag })
	if isText != (three[bool]{true, true, true}) {
		return nil, false
	}
	values := each(v, func(w *version) string { return w.value.Text })
	value, byValue := "", false
	if strings.Contains(values.base, "\n") {
		// A last line without its end is still the same line.
		value, byValue = m.mergeLines(at.field.String(), each(values, func(text string) string { return text + "\n" }))
		value = strings.TrimSuffix(value, "\n")
	}
	e := takeValue(at, v, fitted, Ours)
	if m.sourceLines(at, e.Node, fitted) && (!byValue || m.byHunk || e.Node.Origin.Value == value) {
		return e, true
	}
	if !byValue {
		return nil, false
	}
	side := Ours
	if fitted.ours.Node.Origin.Style == fitted.base.Node.Origin.Style {
		side = Theirs
	}
	return m.given(at, v.of(side), Text(value)), v.ours.value.tag == ""
}

// sourceLines gives n the merge of the lines that spell it, and reports whether it could.
func (m *merger) sourceLines(at spot, n *syntax.Node, fitted three[*syntax.Entry]) bool {
	nodes := each(fitted, func(e *syntax.Entry) *syntax.Node { return e.Node })
	if nodes.base.Origin.Style != n.Origin.Style || nodes.theirs.Origin.Style != n.Origin.Style {
		return false
	}
	texts := each(nodes, func(n *syntax.Node) string { return n.Text })
	var ok bool
	if n.Shape == syntax.BlockText {
		column, _ := textColumn(n)
		n.Text = pick(texts)
		n.Lines, ok = m.mergeLines(at.field.String(), each(nodes, func(n *syntax.Node) string {
			from, _ := textColumn(n)
			return syntax.Shift(n.Lines, from, column)
		}))
		ok = ok && !clash(texts)
	} else if strings.Contains(texts.base, "\n") {
		n.Text, ok = m.mergeLines(at.field.String(), each(texts, func(text string) string { return text + "\n" }))
		n.Text = strings.TrimSuffix(n.Text, "\n")
	}
	if !ok {
		return false
	}
	read, _ := parseYAML(syntax.Spaces(at.indent)+"- "+n.Text+"\n"+n.Lines, unlimited)
	if len(read) != 1 || len(read[0].Content) != 1 || read[0].Content[0].Kind != yaml.ScalarNode {
		return false
	}
	origin := *n.Origin
	origin.Value = read[0].Content[0].Value
	n.Origin = &origin
	return true
}
