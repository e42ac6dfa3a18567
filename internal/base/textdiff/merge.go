package textdiff

import "slices"

// A Region is a stretch of a three-way merge. Where it merged, Ours and Theirs
// both hold the result. Its elements are lines or words, and spell the text when joined.
type Region struct {
	Base         []string // set only in a conflict
	Ours, Theirs []string
	Conflict     bool
}

// A Range is the items from Start up to End.
type Range struct{ Start, End int }

// Len returns how many items the range has.
func (r Range) Len() int { return r.End - r.Start }

// Of returns the items in the range.
func (r Range) Of(items []string) []string { return items[r.Start:r.End] }

// A Stretch is a part of the base that one side or both changed, and what each has there.
type Stretch struct {
	Base, Ours, Theirs Range
	OneForOne          bool // every change in it has as many new lines as old
}

// Merge combines two sides' changes to base. Changes that overlap conflict.
// So do changes that touch, unless both rewrite lines one for one: only then is
// it certain which line belongs where.
func Merge(base, ours, theirs []string) []Region {
	var regions []Region
	done := 0 // lines of the base
	addUnchanged := func(end int) {
		if done < end {
			regions = append(regions, Region{Ours: base[done:end], Theirs: base[done:end]})
		}
	}
	for _, s := range Stretches(base, ours, theirs) {
		addUnchanged(s.Base.Start)
		regions = append(regions, s.Merge(base, ours, theirs)...)
		done = s.Base.End
	}
	addUnchanged(len(base))
	return regions
}

// Stretches groups the changes, from either side, that overlap or touch.
func Stretches(base, ours, theirs []string) []Stretch {
	ourSide := &side{hunks: lineHunks(base, ours)}
	theirSide := &side{hunks: lineHunks(base, theirs)}
	var stretches []Stretch
	for len(ourSide.hunks)+len(theirSide.hunks) > 0 {
		start := min(ourSide.nextStart(len(base)), theirSide.nextStart(len(base)))
		ourStart, theirStart := start+ourSide.shift, start+theirSide.shift
		g := hunkGroup{end: start, oneForOne: true}
		for grew := true; grew; {
			grew = ourSide.extend(&g) || theirSide.extend(&g)
		}
		stretches = append(stretches, Stretch{
			Base:      Range{start, g.end},
			Ours:      Range{ourStart, g.end + ourSide.shift},
			Theirs:    Range{theirStart, g.end + theirSide.shift},
			OneForOne: g.oneForOne,
		})
	}
	return stretches
}

// Merge merges the lines of the stretch.
func (s Stretch) Merge(base, ours, theirs []string) []Region {
	base = s.Base.Of(base)
	ours = s.Ours.Of(ours)
	theirs = s.Theirs.Of(theirs)
	switch {
	case slices.Equal(ours, base):
		return []Region{{Ours: theirs, Theirs: theirs}}
	case slices.Equal(theirs, base) || slices.Equal(ours, theirs):
		return []Region{{Ours: ours, Theirs: ours}}
	case s.OneForOne:
		return mergeEachLine(base, ours, theirs)
	}
	return []Region{{Base: base, Ours: ours, Theirs: theirs, Conflict: true}}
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
