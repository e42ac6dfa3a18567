package record

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// strandedComments returns, as lines, the comments that a side wrote on an entry
// and that the merged entry e, which may be nil, has no place for.
func strandedComments(e *syntax.Entry, at spot, v three[*version]) string {
	if at.inFlow {
		return ""
	}
	all := each(v, func(w *version) []string {
		if w == nil {
			return nil
		}
		return w.entry.AllComments()
	})
	if len(all.ours)+len(all.theirs) == 0 {
		return ""
	}
	if e != nil {
		all.base = append(all.base, e.AllComments()...)
	}
	var out strings.Builder
	placed := tally(all.base)
	for _, comment := range slices.Concat(all.ours, all.theirs) {
		if placed[comment] == 0 && !inTrail(e, comment) {
			out.WriteString(syntax.Spaces(at.indent) + comment + "\n")
			placed[comment]++
		}
	}
	return out.String()
}

func inTrail(e *syntax.Entry, comment string) bool {
	return e != nil && strings.Contains(e.Trail, comment)
}

// fill puts the merged entries in e's collection. A comment that one side wrote
// on an entry that the other merely removed stays in its place.
func fill(e *syntax.Entry, in spot, v three[*version], merged []slot) {
	n := e.Node
	n.Entries = make([]*syntax.Entry, 0, len(merged))
	stranded := ""
	for _, s := range merged {
		switch {
		case s.entry != nil:
			s.entry.Gap, stranded = withStranded(s.entry.Gap, stranded), ""
			n.Entries = append(n.Entries, s.entry)
		case !disagree(s.from):
			stranded += strandedComments(nil, in, s.from)
		}
	}
	if len(n.Entries) == 0 {
		n.Opening, n.Comma = n.Opening+stranded, false
		return
	}
	n.Entries[len(n.Entries)-1].Foot += stranded
	dropRepeatedComments(n, in, v)
}

func withStranded(gap, stranded string) string {
	if stranded == "" {
		return gap
	}
	if syntax.HasComment(gap) {
		return stranded + gap
	}
	return gap + stranded
}

// dropRepeatedComments keeps a heading once, where each side put a new entry
// directly under it and so took it for that entry's own.
func dropRepeatedComments(n *syntax.Node, in spot, v three[*version]) {
	leads := func(e *syntax.Entry) []*string { return []*string{&e.Gap, &e.Comments, &e.Foot} }
	count := func(entries []*syntax.Entry) map[string]int {
		counts := map[string]int{}
		for _, e := range entries {
			for _, part := range leads(e) {
				if syntax.HasComment(*part) {
					counts[strings.Join(strings.Fields(*part), " ")]++
				}
			}
		}
		return counts
	}
	merged := count(n.Entries)
	if len(merged) == 0 || in.inFlow {
		return
	}
	had := each(v, func(w *version) map[string]int { return count(w.entries()) })
	seen := map[string]int{}
	for _, e := range n.Entries {
		for _, part := range leads(e) {
			text := strings.Join(strings.Fields(*part), " ")
			base, ours, theirs := had.base[text], had.ours[text], had.theirs[text]
			if seen[text]++; base > 0 && seen[text] > max(ours, theirs, ours+theirs-base, 1) {
				*part = ""
			}
		}
	}
}
