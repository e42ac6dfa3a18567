package align

import "slices"

// A Row is one item's position in the base and on each side.
type Row struct{ Base, Ours, Theirs int }

// A Lineup follows the items of a list through the three versions of a merge.
type Lineup struct {
	Ours, Theirs *Match
	base         []string
	ours, theirs additions
}

// additions says, by position, what one side added.
type additions struct {
	slot []*Slot // where it was added; nil for an item that the base has
	twin []int   // where the other side added the same item, or None
}

func additionsOf(m *Match) additions {
	a := additions{make([]*Slot, len(m.Old)), nones(len(m.Old))}
	for n, s := range m.Slots {
		for _, j := range s.Added {
			a.slot[j] = &m.Slots[n]
		}
	}
	return a
}

// unmatched reports whether item j was added, and by this side only.
func (a additions) unmatched(j int) bool { return a.slot[j] != nil && a.twin[j] == None }

// NewLineup starts a lineup from each side's match with the named items of the base.
func NewLineup(base []string, ours, theirs *Match) *Lineup {
	return &Lineup{ours, theirs, base, additionsOf(ours), additionsOf(theirs)}
}

// PairAdditions makes one item of what both sides added under one name. A name that the
// base has too is evidently one that may repeat, so it must also be in one place.
func (l *Lineup) PairAdditions(ours, theirs []string) {
	// First pair what was added at one place.
	l.pairWhere(ours, theirs, func(j, k int) placement {
		ourSlot, theirSlot := l.ours.slot[j], l.theirs.slot[k]
		switch {
		case theirSlot.End < ourSlot.Start:
			return tooEarly
		case theirSlot.Start > ourSlot.End:
			return tooLate
		}
		return fits
	})
	// Then pair names that are new, wherever they were added.
	old := make(map[string]bool, len(l.base))
	for _, name := range l.base {
		old[name] = true
	}
	l.pairWhere(ours, theirs, func(j, _ int) placement {
		if old[ours[j]] {
			return tooLate
		}
		return fits
	})
}

// A placement says where an addition of theirs stands in relation to one of ours.
type placement int

const (
	fits     placement = iota
	tooEarly           // so it is too early for the rest of ours as well
	tooLate            // but it may fit a later one of ours
)

// pairWhere pairs the additions of one name, in order, where their placement fits.
func (l *Lineup) pairWhere(ours, theirs []string, place func(j, k int) placement) {
	waiting := map[string][]int{}
	for k, name := range theirs {
		if l.theirs.unmatched(k) {
			waiting[name] = append(waiting[name], k)
		}
	}
	for j, name := range ours {
		queue := waiting[name]
		if len(queue) == 0 || !l.ours.unmatched(j) {
			continue
		}
		for len(queue) > 0 && place(j, queue[0]) == tooEarly {
			queue = queue[1:]
		}
		if len(queue) > 0 && place(j, queue[0]) == fits {
			l.ours.twin[j] = queue[0]
			l.theirs.twin[queue[0]] = j
			queue = queue[1:]
		}
		waiting[name] = queue
	}
}

// A CompetingReplacement is a stretch of the base that both sides took out, and what each
// put in its place that the other did not. One side may have put nothing.
type CompetingReplacement struct {
	Base, Ours, Theirs []int
	OneForOne          bool // a side put in just as many items as it took out
}

// CompetingReplacements returns the items that the sides replaced in different ways.
func (l *Lineup) CompetingReplacements() []CompetingReplacement {
	var found []CompetingReplacement
	for _, r := range l.sharedRemovals() {
		addedOurs, addedTheirs := len(r.Ours) > 0, len(r.Theirs) > 0
		r.Ours = slices.DeleteFunc(r.Ours, func(j int) bool { return !l.ours.unmatched(j) })
		r.Theirs = slices.DeleteFunc(r.Theirs, func(k int) bool { return !l.theirs.unmatched(k) })
		ownOurs, ownTheirs := len(r.Ours) > 0, len(r.Theirs) > 0
		// If one side added only what the other did too, the other just added more.
		bothReplaced := ownOurs && ownTheirs
		onlyOursReplaced := ownOurs && !addedTheirs
		onlyTheirsReplaced := ownTheirs && !addedOurs
		if bothReplaced || onlyOursReplaced || onlyTheirsReplaced {
			found = append(found, r)
		}
	}
	return found
}

// sharedRemovals groups what both sides removed with all that they added there.
func (l *Lineup) sharedRemovals() []CompetingReplacement {
	var groups []CompetingReplacement
	ours, theirs := l.Ours.Slots, l.Theirs.Slots
	// Whether each side's current slot is already in the last group.
	seenOurs, seenTheirs := false, false
	for i := range l.base {
		if l.Ours.New[i] != None || l.Theirs.New[i] != None {
			continue
		}
		for ours[0].End <= i {
			ours, seenOurs = ours[1:], false
		}
		for theirs[0].End <= i {
			theirs, seenTheirs = theirs[1:], false
		}
		if !seenOurs && !seenTheirs {
			groups = append(groups, CompetingReplacement{})
		}
		g := &groups[len(groups)-1]
		g.Base = append(g.Base, i)
		if !seenOurs {
			g.Ours = append(g.Ours, ours[0].Added...)
			g.OneForOne = g.OneForOne || len(ours[0].Added) == len(ours[0].Removed)
		}
		if !seenTheirs {
			g.Theirs = append(g.Theirs, theirs[0].Added...)
			g.OneForOne = g.OneForOne || len(theirs[0].Added) == len(theirs[0].Removed)
		}
		seenOurs, seenTheirs = true, true
	}
	return groups
}
