package textdiff

import "slices"

// A Region is a stretch of a three-way merge. Where it merged, Ours and Theirs
// both hold the result. Its elements are lines or words, and spell the text when joined.
type Region struct {
	Base         []string // set only in a conflict
	Ours, Theirs []string
	Conflict     bool
}

// Merge combines two sides' changes to base. Changes that overlap conflict.
// So do changes that touch, unless both rewrite lines one for one: only then is
// it certain which line belongs where.
func Merge(base, ours, theirs []string) []Region {
	ourSide := &side{hunks: Hunks(base, ours)}
	theirSide := &side{hunks: Hunks(base, theirs)}
	var regions []Region
	addMerged := func(lines []string) {
		if len(lines) > 0 {
			regions = append(regions, Region{Ours: lines, Theirs: lines})
		}
	}
	done := 0 // lines of the base
	for len(ourSide.hunks)+len(theirSide.hunks) > 0 {
		start := min(ourSide.nextStart(len(base)), theirSide.nextStart(len(base)))
		addMerged(base[done:start])

		ourStart, theirStart := start+ourSide.shift, start+theirSide.shift
		g := hunkGroup{end: start, oneForOne: true}
		for grew := true; grew; {
			grew = ourSide.extend(&g) || theirSide.extend(&g)
		}
		baseLines := base[start:g.end]
		ourLines := ours[ourStart : g.end+ourSide.shift]
		theirLines := theirs[theirStart : g.end+theirSide.shift]
		switch {
		case slices.Equal(ourLines, baseLines):
			addMerged(theirLines)
		case slices.Equal(theirLines, baseLines) || slices.Equal(ourLines, theirLines):
			addMerged(ourLines)
		case g.oneForOne:
			regions = append(regions, mergeEachLine(baseLines, ourLines, theirLines)...)
		default:
			regions = append(regions, Region{Base: baseLines, Ours: ourLines, Theirs: theirLines, Conflict: true})
		}
		done = g.end
	}
	addMerged(base[done:])
	return regions
}

// mergeEachLine merges three runs of equal length. A line conflicts if it was
// rewritten in two ways, and neighbouring conflicts are one.
func mergeEachLine(base, ours, theirs []string) (regions []Region) {
	for i, old := range base {
		conflict := ours[i] != old && theirs[i] != old && ours[i] != theirs[i]
		if i == 0 || regions[len(regions)-1].Conflict != conflict {
			regions = append(regions, Region{Conflict: conflict})
		}
		r := &regions[len(regions)-1]
		ourLine, theirLine := ours[i], theirs[i]
		switch {
		case conflict:
			r.Base = append(r.Base, old)
		case ourLine == old:
			ourLine = theirLine
		default:
			theirLine = ourLine
		}
		r.Ours = append(r.Ours, ourLine)
		r.Theirs = append(r.Theirs, theirLine)
	}
	return regions
}

// A hunkGroup is a run of hunks, from either side, that overlap or touch.
type hunkGroup struct {
	end       int  // in the base
	oneForOne bool // every hunk has as many new lines as old
}

// A side holds the changes of ours or theirs that are not merged yet.
type side struct {
	hunks []Hunk
	shift int // how far the hunks taken so far have moved the lines after them
}

// nextStart returns where the next hunk starts in the base, or otherwise if there is none.
func (s *side) nextStart(otherwise int) int {
	if len(s.hunks) == 0 {
		return otherwise
	}
	return s.hunks[0].Start
}

// extend moves the next hunk into g, and reports false if it does not touch g.
func (s *side) extend(g *hunkGroup) bool {
	if len(s.hunks) == 0 || s.hunks[0].Start > g.end {
		return false
	}
	h := s.hunks[0]
	s.hunks = s.hunks[1:]
	s.shift = h.NewEnd - h.End
	g.end = max(g.end, h.End)
	if h.End-h.Start != h.NewEnd-h.NewStart {
		g.oneForOne = false
	}
	return true
}
