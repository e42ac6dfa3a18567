package textdiff

import "slices"

// A Region is a stretch of a three-way merge. Where it merged, Ours and Theirs
// both hold the result.
type Region struct {
	Ours, Theirs []string
	Conflict     bool
}

// Merge combines two sides' changes to base. Changes that overlap conflict.
// So do changes that touch, unless both rewrite lines one for one: only then is
// it certain which line belongs where.
func Merge(base, ours, theirs []string) []Region {
	o, t := &side{lines: ours, hunks: Hunks(base, ours)}, &side{lines: theirs, hunks: Hunks(base, theirs)}
	var regions []Region
	agree := func(lines []string) {
		if len(lines) > 0 {
			regions = append(regions, Region{Ours: lines, Theirs: lines})
		}
	}
	at := 0
	for len(o.hunks)+len(t.hunks) > 0 {
		start := min(o.next(len(base)), t.next(len(base)))
		agree(base[at:start])
		fromOurs, fromTheirs := start+o.drift, start+t.drift
		s := stretch{end: start, even: true}
		for grew := true; grew; {
			grew = o.join(&s) || t.join(&s)
		}
		was, mine, other := base[start:s.end], ours[fromOurs:s.end+o.drift], theirs[fromTheirs:s.end+t.drift]
		switch {
		case slices.Equal(mine, was):
			agree(other)
		case slices.Equal(other, was) || slices.Equal(mine, other):
			agree(mine)
		default:
			regions = append(regions, overlap(was, mine, other, s.even)...)
		}
		at = s.end
	}
	agree(base[at:])
	return regions
}

// overlap settles a stretch that both sides changed, if no line was rewritten
// in two ways.
func overlap(base, ours, theirs []string, even bool) []Region {
	conflict := []Region{{ours, theirs, true}}
	if !even {
		return conflict
	}
	lines := slices.Clone(ours)
	for i, was := range base {
		if ours[i] == was {
			lines[i] = theirs[i]
		} else if theirs[i] != was && theirs[i] != ours[i] {
			return conflict
		}
	}
	return []Region{{Ours: lines, Theirs: lines}}
}

// A stretch is a run of hunks that overlap or touch.
type stretch struct {
	end  int
	even bool // every hunk has as many new lines as old
}

type side struct {
	lines []string
	hunks []Hunk
	drift int // how far the hunks taken so far have moved the lines after them
}

func (s *side) next(otherwise int) int {
	if len(s.hunks) == 0 {
		return otherwise
	}
	return s.hunks[0].Start
}

func (s *side) join(to *stretch) bool {
	if len(s.hunks) == 0 || s.hunks[0].Start > to.end {
		return false
	}
	h := s.hunks[0]
	s.hunks, s.drift = s.hunks[1:], h.NewEnd-h.End
	to.end = max(to.end, h.End)
	to.even = to.even && h.End-h.Start == h.NewEnd-h.NewStart
	return true
}
