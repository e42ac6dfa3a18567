package record

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// orphanedComments returns, as lines, the comments that a side wrote on an entry
// and that the merged entry e, which may be nil, has no place for.
func orphanedComments(e *syntax.Entry, at location, v three[*version]) string {
	comments := each(v, func(w *version) []string {
		if w == nil {
			return nil
		}
		return w.entry.AllComments()
	})
	written := slices.Concat(comments.ours, comments.theirs)
	if len(written) == 0 {
		return ""
	}
	// A comment of the base is not new, and one that e has is not lost.
	accountedFor := tally(comments.base)
	trail := "" // it may hold two comments, joined
	if e != nil {
		trail = e.Trail
		for _, comment := range e.AllComments() {
			accountedFor[comment]++
		}
	}
	var out strings.Builder
	for _, comment := range written {
		if accountedFor[comment] == 0 && !strings.Contains(trail, comment) {
			out.WriteString(syntax.Spaces(at.indent) + comment + "\n")
			accountedFor[comment]++
		}
	}
	return out.String()
}

// setEntries puts the merged entries in the collection n. A comment that one side
// wrote on an entry that the other merely removed stays in its place.
func setEntries(n *syntax.Node, in location, v three[*version], merged []mergedEntry) {
	n.Entries = make([]*syntax.Entry, 0, len(merged))
	orphans := "" // waiting for the next entry that stays
	for _, child := range merged {
		switch {
		case child.entry != nil && in.inFlow:
			child.entry.Gap = withFlowOrphans(child.entry.Gap, orphans)
			orphans = ""
			n.Entries = append(n.Entries, child.entry)
		case child.entry != nil:
			child.entry.Gap = withOrphans(child.entry.Gap, orphans)
			orphans = ""
			n.Entries = append(n.Entries, child.entry)
		case !valuesDiffer(child.from):
			orphans += orphanedComments(nil, in, child.from)
		}
	}
	switch {
	case in.inFlow:
		closeFlow(n, orphans)
	case len(n.Entries) == 0:
		n.Opening += orphans
	default:
		n.Entries[len(n.Entries)-1].Foot += orphans
		dropRepeatedComments(n, v)
	}
}

// closeFlow puts the last orphaned comments above the closing bracket.
func closeFlow(n *syntax.Node, orphans string) {
	n.Closing = withFlowOrphans(n.Closing, orphans)
	if len(n.Entries) > 0 {
		return
	}
	n.Comma = false
	if !syntax.HasComment(n.Opening + n.Closing) {
		n.Closing = ""
	}
}

// withFlowOrphans adds comments to a gap in brackets, each on a line above it.
func withFlowOrphans(gap, orphans string) string {
	if orphans == "" {
		return gap
	}
	indent, ok := syntax.LastIndent(gap)
	if !ok {
		indent = syntax.Spaces(syntax.Indentation(orphans) + 2)
	}
	var out strings.Builder
	for comment := range strings.Lines(orphans) {
		out.WriteString("\n" + indent + strings.TrimSpace(comment))
	}
	if !strings.HasPrefix(gap, "\n") {
		gap = "\n" + indent + strings.TrimLeft(gap, " ")
	}
	return out.String() + gap
}

// withOrphans adds comments to a gap: above its own comments, but below mere blank lines.
func withOrphans(gap, orphans string) string {
	if orphans == "" {
		return gap
	}
	if syntax.HasComment(gap) {
		return orphans + gap
	}
	return gap + orphans
}

// dropRepeatedComments keeps a heading once, where each side put a new entry
// directly under it and so took it for that entry's own.
func dropRepeatedComments(n *syntax.Node, v three[*version]) {
	if len(countComments(n.Entries)) == 0 {
		return
	}
	counts := each(v, func(w *version) map[string]int { return countComments(w.entries()) })
	seen := map[string]int{}
	for _, e := range n.Entries {
		for _, part := range commentParts(e) {
			text := collapseSpace(*part)
			seen[text]++
			base := counts.base[text]
			ours, theirs := counts.ours[text], counts.theirs[text]
			allowed := max(ours, theirs, ours+theirs-base, 1)
			if base > 0 && seen[text] > allowed {
				*part = ""
			}
		}
	}
}

// countComments counts each run of comment lines around the entries.
func countComments(entries []*syntax.Entry) map[string]int {
	counts := map[string]int{}
	for _, e := range entries {
		for _, part := range commentParts(e) {
			if syntax.HasComment(*part) {
				counts[collapseSpace(*part)]++
			}
		}
	}
	return counts
}

// commentParts returns the parts of an entry that hold whole lines of comments.
func commentParts(e *syntax.Entry) [3]*string { return [3]*string{&e.Gap, &e.Comments, &e.Foot} }

func collapseSpace(text string) string { return strings.Join(strings.Fields(text), " ") }
