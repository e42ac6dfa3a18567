package record

import (
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// Comments and spacing never conflict: where both sides rewrote a comment, both
// wordings stay.

// partOf returns one part of each entry, or "" where the entry is absent.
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
func (m *merger) mergeHead(e *syntax.Entry, at location, placed three[*syntax.Entry]) {
	if len(at.field) > 0 { // the root has no key
		e.Head = pickChanged(partOf(placed, func(e *syntax.Entry) string { return e.Head }))
	}
	if !at.inFlow {
		mergeTrail(e, partOf(placed, func(e *syntax.Entry) string { return e.Trail }))
	}
	n := e.Node
	props := pickChanged(partOf(placed, func(e *syntax.Entry) string { return strings.TrimSpace(e.Node.Props) }))
	// An alias can have no anchor or tag of its own.
	if props != strings.TrimSpace(n.Props) && !n.IsAlias() {
		n.Props = props
		m.blocks.Respace(e)
	}
	// A comment ends the line, so the block's first entry can no longer share it.
	if n.Shape == syntax.Block && n.Inline && syntax.HasComment(e.Trail) {
		m.blocks.Respace(e)
	}
}

// mergeTrail merges the comment at the end of e's first line.
func mergeTrail(e *syntax.Entry, trails three[string]) {
	comments := each(trails, strings.TrimSpace)
	if allDiffer(comments) {
		switch {
		case strings.Contains(comments.theirs, comments.ours):
			e.Trail = trails.theirs
			return
		case !strings.Contains(comments.ours, comments.theirs):
			e.Trail = strings.TrimRight(trails.ours, " \t\r") + trails.theirs
			return
		}
	}
	switch pickChanged(comments) {
	case strings.TrimSpace(e.Trail):
		// It has that comment, with spacing that suits its own value.
	case comments.ours:
		e.Trail = trails.ours
	default:
		e.Trail = trails.theirs
	}
}

// mergeSurroundings gives e the lines that the sides have above and below it.
func mergeSurroundings(e *syntax.Entry, at location, v three[*version], placed three[*syntax.Entry]) {
	gaps := partOf(placed, func(e *syntax.Entry) string { return e.Gap })
	// The gap of a first entry is only made up, so a real one counts for more.
	if v.ours.isFirst() != v.theirs.isFirst() && !syntax.HasComment(gaps.base) {
		if v.ours.isFirst() {
			gaps.ours = gaps.theirs
		} else {
			gaps.theirs = gaps.ours
		}
	}
	feet := partOf(placed, func(e *syntax.Entry) string { return e.Foot })
	if at.inFlow {
		e.Gap = mergeGap(gaps)
		e.Foot = pickChanged(feet)
		if allDiffer(feet) {
			e.Foot = feet.ours + feet.theirs
		}
		return
	}

	comments := partOf(placed, func(e *syntax.Entry) string { return e.Comments })
	if anyComment(gaps) {
		// A blank line that comes or goes shifts comments between the two parts.
		leads := three[string]{gaps.base + comments.base, gaps.ours + comments.ours, gaps.theirs + comments.theirs}
		e.Gap, e.Comments = syntax.SplitLead(mergeGap(leads))
	} else {
		e.Gap = mergeGap(gaps)
		e.Comments = mergeGap(comments)
	}
	e.Foot = mergeGap(feet)
	if mayOrphanComments(v, placed) {
		e.Comments += orphanedComments(e, at, v)
	}
}

// mayOrphanComments reports whether merging an entry can leave out comments that a side has in it.
func mayOrphanComments(v three[*version], placed three[*syntax.Entry]) bool {
	if areLikeCollections(v) {
		// Its entries keep their comments, unless they change shape.
		return placed.ours.Node.Shape != placed.theirs.Node.Shape
	}
	// One side's value was taken whole. In a conflict, each side's comments stay with its value.
	return !valuesDiffer(v)
}

func anyComment(gaps three[string]) bool {
	return syntax.HasComment(gaps.base) || syntax.HasComment(gaps.ours) || syntax.HasComment(gaps.theirs)
}

// mergeGap merges the blank lines and comments between two values.
func mergeGap(gaps three[string]) string {
	if !allDiffer(gaps) {
		return pickChanged(gaps)
	}
	if !anyComment(gaps) {
		return gaps.ours
	}
	// In brackets, a gap ends with the indentation of the next value, which is no line.
	lines := each(gaps, func(gap string) string { return gap[:strings.LastIndexByte(gap, '\n')+1] })
	indentation := gaps.ours[len(lines.ours):]

	inBase := tally(textdiff.SplitLines(lines.base))
	var merged []string
	for _, region := range lineRegions(lines) {
		if region.Conflict {
			merged = append(merged, unionOfLines(region, inBase)...)
		} else {
			merged = append(merged, region.Ours...)
		}
	}
	// Each side may have moved a comment out of the region where the other put it.
	inMerged, inTheirs := tally(merged), tally(textdiff.SplitLines(lines.theirs))
	for line := range strings.Lines(lines.ours) {
		if syntax.HasComment(line) && inTheirs[line] > 0 && inMerged[line] == 0 {
			merged = append(merged, line)
		}
	}
	return strings.Join(merged, "") + indentation
}

// unionOfLines returns the lines of a conflict that either side added or both kept, ours first.
func unionOfLines(region textdiff.Region, inBase map[string]int) (lines []string) {
	inOurs, inTheirs := tally(region.Ours), tally(region.Theirs)
	for _, line := range region.Ours {
		if inBase[line] == 0 || inTheirs[line] > 0 {
			lines = append(lines, line)
		}
	}
	for _, line := range region.Theirs {
		if inBase[line] == 0 && inOurs[line] == 0 {
			lines = append(lines, line)
		}
	}
	return lines
}
