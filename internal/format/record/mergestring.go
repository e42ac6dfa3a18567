package record

import (
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// mergeString merges a string of several lines that both sides changed. It
// merges the lines of the file where all three are written alike, which keeps
// their wrapping, and otherwise the lines of the value.
func (m *merger) mergeString(at location, v three[*version], placed three[*syntax.Entry]) (*syntax.Entry, bool) {
	isString := func(w *version) bool { return w != nil && w.value.Kind == String && w.tag() == v.ours.tag() }
	if !isString(v.base) || !isString(v.ours) || !isString(v.theirs) {
		return nil, false
	}
	texts := each(v, func(w *version) string { return w.value.Text })
	merged, valueMerged := mergeMultiline(m.mergeProse, at.field, texts)

	e := m.takeValue(at, v, placed, Ours)
	if m.mergeSource(at, e.Node, placed) {
		// Where the values merge too, the source must give the same. Markers are
		// exempt, since the two merges may take different hunks.
		if !valueMerged || m.byHunk || e.Node.Value().Text == merged {
			return e, true
		}
	}
	if !valueMerged {
		return nil, false
	}
	// Write the merged value in the style of the side that changed that.
	side := Ours
	if placed.ours.Node.Origin.Style() == placed.base.Node.Origin.Style() {
		side = Theirs
	}
	keepsTag := v.ours.tag() == "" // a literal is written without one
	return m.withValue(at, v.of(side), Text(merged)), keepsTag
}

// mergeMultiline merges texts whose last line may have no end. It reports false
// if they conflict, or if the base is a single line.
func mergeMultiline(mergeText textMerge, field Field, texts three[string]) (string, bool) {
	if !strings.Contains(texts.base, "\n") {
		return "", false
	}
	// With an end, the last line stays the same line when a side adds another below it.
	ended := each(texts, func(text string) string { return text + "\n" })
	merged, ok := mergeText(field.String(), ended)
	return strings.TrimSuffix(merged, "\n"), ok
}

// mergeSource gives n the merge of the lines that spell it, and reports whether it could.
func (m *merger) mergeSource(at location, n *syntax.Node, placed three[*syntax.Entry]) bool {
	nodes := each(placed, func(e *syntax.Entry) *syntax.Node { return e.Node })
	style := n.Origin.Style()
	if nodes.base.Origin.Style() != style || nodes.theirs.Origin.Style() != style {
		return false
	}
	texts := each(nodes, func(n *syntax.Node) string { return n.Text })
	var ok bool
	if n.Shape == syntax.BlockText {
		if allDiffer(texts) {
			return false // the headers conflict
		}
		// A side may have changed only the indentation, so all are compared at ours.
		column, _ := n.TextColumn()
		lines := each(nodes, func(n *syntax.Node) string {
			from, _ := n.TextColumn()
			return syntax.Shift(n.Lines, from, column)
		})
		n.Text = pickChanged(texts)
		n.Lines, ok = m.mergeLines(at.field.String(), lines)
	} else {
		n.Text, ok = mergeMultiline(m.mergeLines, at.field, texts)
	}
	return ok && m.blocks.Reparse(n, at.indent)
}
