package record

import (
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// Comments and spacing never conflict: where both sides rewrote a comment, both
// wordings stay.

func partOf(entries three[*syntax.Entry], part func(*syntax.Entry) string) three[string] {
	return each(entries, func(e *syntax.Entry) string {
		if e == nil {
			return ""
		}
		return part(e)
	})
}

// mergeHead gives e, which is one side's entry, what either side did to the
// key's spelling, the anchor and the comment at the end of the line.
func mergeHead(e *syntax.Entry, at spot, fitted three[*syntax.Entry]) {
	if len(at.field) > 0 {
		e.Head = pick(partOf(fitted, func(e *syntax.Entry) string { return e.Head }))
	}
	n := e.Node
	if !at.inFlow {
		mergeTrail(e, partOf(fitted, func(e *syntax.Entry) string { return e.Trail }))
	}
	props := partOf(fitted, func(e *syntax.Entry) string { return strings.TrimSpace(e.Node.Props) })
	isAlias := n.Origin != nil && n.Origin.Alias != nil
	if want := pick(props); want != strings.TrimSpace(n.Props) && !isAlias {
		n.Props = want
		e.Hold(n)
	}
	if n.Shape == syntax.Block && n.Inline && syntax.HasComment(e.Trail) {
		e.Hold(n)
	}
}

func mergeTrail(e *syntax.Entry, trails three[string]) {
	comments := each(trails, strings.TrimSpace)
	switch want := pick(comments); {
	case clash(comments) && strings.Contains(comments.theirs, comments.ours):
		e.Trail = trails.theirs
	case clash(comments) && !strings.Contains(comments.ours, comments.theirs):
		e.Trail = strings.TrimRight(trails.ours, " \t\r") + trails.theirs
	case want == strings.TrimSpace(e.Trail):
	case want == comments.ours:
		e.Trail = trails.ours
	default:
		e.Trail = trails.theirs
	}
}

// mergeSurroundings gives e the lines that the sides have above and below it.
func mergeSurroundings(e *syntax.Entry, at spot, v three[*version], fitted three[*syntax.Entry]) {
	gaps := partOf(fitted, func(e *syntax.Entry) string { return e.Gap })
	// The gap of a first entry is only made up, so a real one counts for more.
	first := each(v, func(w *version) bool { return w != nil && w.position == 0 })
	if first.ours && !first.theirs && !syntax.HasComment(gaps.base) {
		gaps.ours = gaps.theirs
	} else if first.theirs && !first.ours && !syntax.HasComment(gaps.base) {
		gaps.theirs = gaps.ours
	}
	comments := partOf(fitted, func(e *syntax.Entry) string { return e.Comments })
	feet := partOf(fitted, func(e *syntax.Entry) string { return e.Foot })
	if at.inFlow {
		e.Gap, e.Foot = mergeGap(gaps), pick(feet)
		if clash(feet) {
			e.Foot = feet.ours + feet.theirs
		}
		return
	}
	e.Gap, e.Comments, e.Foot = mergeGap(gaps), mergeGap(comments), mergeGap(feet)
	if syntax.HasComment(gaps.base + gaps.ours + gaps.theirs) {
		// A blank line that comes or goes shifts comments between the two parts.
		e.Gap, e.Comments = syntax.SplitLead(mergeGap(three[string]{gaps.base + comments.base, gaps.ours + comments.ours, gaps.theirs + comments.theirs}))
	}
	// In a conflict, each side's comments stay with its value.
	reshaped := fitted.ours.Node.Shape != fitted.theirs.Node.Shape
	if sameSort(v) && reshaped || !sameSort(v) && !disagree(v) {
		e.Comments += strandedComments(e, at, v)
	}
}

// mergeGap merges the blank lines and comments between two values.
func mergeGap(gaps three[string]) string {
	if !clash(gaps) {
		return pick(gaps)
	}
	if !syntax.HasComment(gaps.base + gaps.ours + gaps.theirs) {
		return gaps.ours
	}
	// In brackets, a gap ends with the indentation of the next value.
	cut := func(gap string) int { return strings.LastIndexByte(gap, '\n') + 1 }
	lines := each(gaps, func(gap string) string { return gap[:cut(gap)] })
	old := tally(strings.SplitAfter(lines.base, "\n"))
	var out strings.Builder
	for _, region := range lineRegions(lines) {
		if !region.Conflict {
			out.WriteString(strings.Join(region.Ours, ""))
			continue
		}
		ours, theirs := tally(region.Ours), tally(region.Theirs)
		for _, line := range region.Ours {
			if old[line] == 0 || theirs[line] > 0 {
				out.WriteString(line)
			}
		}
		for _, line := range region.Theirs {
			if old[line] == 0 && ours[line] == 0 {
				out.WriteString(line)
			}
		}
	}
	// Each side may have moved a line out of the stretch where the other put it.
	placed, theirs := tally(textdiff.SplitLines(out.String())), tally(textdiff.SplitLines(lines.theirs))
	for line := range strings.Lines(lines.ours) {
		if syntax.HasComment(line) && theirs[line] > 0 && placed[line] == 0 {
			out.WriteString(line)
		}
	}
	return out.String() + gaps.ours[cut(gaps.ours):]
}
