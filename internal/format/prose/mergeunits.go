package prose

import (
	"slices"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// A side is ours or theirs, as far as a merge by unit has come.
type side struct {
	passage
	edits []textdiff.Hunk // those not merged yet
	shift int             // how far the merged ones have moved the units after them
}

// A group is one side's share in a run of edits that lie too close to be merged apart.
type group struct {
	passage // what the side has there
	edits   []textdiff.Hunk
	side    *side
}

type unitMerger struct {
	base         passage
	ours, theirs *side
	wrapping     wrapping
	parts        []part
	keys         []string
}

// mergeUnits merges three passages, and returns the keys of the result too.
func mergeUnits(base, ours, theirs passage) ([]part, []string) {
	m := unitMerger{
		base:   base,
		ours:   &side{passage: ours, edits: base.changesTo(ours)},
		theirs: &side{passage: theirs, edits: base.changesTo(theirs)},
		keys:   make([]string, 0, max(len(ours.keys), len(theirs.keys))),
	}
	m.wrapping = chooseWrapping(base, m.ours, m.theirs)
	done := 0
	for len(m.ours.edits)+len(m.theirs.edits) > 0 {
		start := min(m.ours.nextStart(len(base.units)), m.theirs.nextStart(len(base.units)))
		m.addUnchanged(done, start)
		done = m.addEdits(start)
	}
	m.addUnchanged(done, len(base.units))
	return m.parts, m.keys
}

func (s *side) nextStart(otherwise int) int {
	if len(s.edits) == 0 {
		return otherwise
	}
	return s.edits[0].Start
}

// addUnchanged adds units that both sides kept, though perhaps with other space before them.
func (m *unitMerger) addUnchanged(start, end int) {
	var merged []byte
	for i := start; i < end; i++ {
		u := m.wrapping.merge(i, m.base.units[i], m.ours.units[i+m.ours.shift], m.theirs.units[i+m.theirs.shift])
		merged = append(append(merged, u.gap...), u.text...)
	}
	m.parts = append(m.parts, part{merged: string(merged)})
	m.keys = append(m.keys, m.base.keys[start:end]...)
}

// addEdits merges the run of edits that begins at start, and returns its end in the base.
func (m *unitMerger) addEdits(start int) (end int) {
	ourStart, theirStart := start+m.ours.shift, start+m.theirs.shift
	ours, theirs := group{side: m.ours}, group{side: m.theirs}
	end = start
	for grew := true; grew; {
		grew = m.extend(&ours, &end) || m.extend(&theirs, &end)
	}
	ours.passage = m.ours.slice(ourStart, end+m.ours.shift)
	theirs.passage = m.theirs.slice(theirStart, end+m.theirs.shift)

	p := conflictPart(spell(m.base.units[start:end]), spell(ours.units), spell(theirs.units))
	var taken, other group
	switch oursCovers, theirsCovers := ours.covers(theirs), theirs.covers(ours); {
	case oursCovers && theirsCovers && p.theirs < p.ours: // wrapped in two ways; either side must choose the same
		taken, other = theirs, ours
	case oursCovers:
		taken, other = ours, theirs
	case theirsCovers:
		taken, other = theirs, ours
	default:
		m.parts = append(m.parts, p)
		return end
	}
	p.merged, p.conflict = spell(taken.units), false
	if len(other.edits) == 0 && m.wrapping.follows(start, other.side) {
		p.merged = spell(wrappedLike(other.units, taken.units))
	}
	m.parts = append(m.parts, p)
	m.keys = append(m.keys, taken.keys...)
	return end
}

func (p passage) slice(start, end int) passage { return passage{p.units[start:end], p.keys[start:end]} }

// extend moves a side's next edit into g, if it starts within the margin after end.
func (m *unitMerger) extend(g *group, end *int) bool {
	s := g.side
	if len(s.edits) == 0 {
		return false
	}
	next := s.edits[0]
	apart := 0
	for i := *end; i < next.Start; i++ {
		apart += int(m.base.units[i].weight)
		if apart >= margin {
			return false
		}
	}
	g.edits = append(g.edits, next)
	s.edits = s.edits[1:]
	s.shift = next.NewEnd - next.End
	*end = max(*end, next.End)
	return true
}

// covers reports whether g has all that the other side did, so that its text is the merge.
func (g group) covers(other group) bool {
	if slices.Equal(g.keys, other.keys) {
		return true
	}
	mine := g.edits
	for _, h := range other.edits {
		for len(mine) > 0 && mine[0].Start < h.Start {
			mine = mine[1:]
		}
		if len(mine) == 0 || mine[0].Start != h.Start || mine[0].End != h.End {
			return false
		}
		added := g.side.slice(mine[0].NewStart, mine[0].NewEnd)
		theyAdded := other.side.slice(h.NewStart, h.NewEnd)
		if slices.Equal(added.keys, theyAdded.keys) {
			continue
		}
		if h.Start != h.End || !added.hasBlocks(theyAdded) {
			return false
		}
	}
	return true
}

// hasBlocks reports whether p has the blocks of other, with more before or after them.
func (p passage) hasBlocks(other passage) bool {
	extra := len(p.units) - len(other.units)
	if extra <= 0 || !other.units[len(other.units)-1].endsBlock() {
		return false
	}
	if slices.Equal(p.keys[:len(other.keys)], other.keys) {
		return true
	}
	return p.units[extra-1].endsBlock() && slices.Equal(p.keys[extra:], other.keys)
}
