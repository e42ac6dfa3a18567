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
	twin []int   // the same item, as the other side added it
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

func (a additions) alone(j int) bool { return a.slot[j] != nil && a.twin[j] == None }

// Line starts a lineup from each side's match with the named items of the base.
func Line(base []string, ours, theirs *Match) *Lineup {
	return &Lineup{ours, theirs, base, additionsOf(ours), additionsOf(theirs)}
}

// Twin makes one item of what both sides added under one name. A name that the
// base has too is evidently one that may repeat, so it must also be in one place.
func (l *Lineup) Twin(ours, theirs []string) {
	l.twinWhere(ours, theirs, func(j, k int) int {
		switch mine, other := l.ours.slot[j], l.theirs.slot[k]; {
		case other.End < mine.Start:
			return -1
		case other.Start > mine.End:
			return 1
		}
		return 0
	})
	old := make(map[string]bool, len(l.base))
	for _, name := range l.base {
		old[name] = true
	}
	l.twinWhere(ours, theirs, func(j, _ int) int {
		if old[ours[j]] {
			return 1
		}
		return 0
	})
}

// twinWhere pairs additions of one name, in order. place says whether theirs is
// too early for ours (below 0), too late (above 0), or its twin.
func (l *Lineup) twinWhere(ours, theirs []string, place func(j, k int) int) {
	waiting := map[string][]int{}
	for k, name := range theirs {
		if l.theirs.alone(k) {
			waiting[name] = append(waiting[name], k)
		}
	}
	for j, name := range ours {
		queue := waiting[name]
		if len(queue) == 0 || !l.ours.alone(j) {
			continue
		}
		for len(queue) > 0 && place(j, queue[0]) < 0 {
			queue = queue[1:]
		}
		if len(queue) > 0 && place(j, queue[0]) == 0 {
			l.ours.twin[j], l.theirs.twin[queue[0]] = queue[0], j
			queue = queue[1:]
		}
		waiting[name] = queue
	}
}

// A Rivalry is a stretch of the base that both sides took out, and what each
// put in its place that the other did not. One side may have put nothing.
type Rivalry struct {
	Base, Ours, Theirs []int
	OneForOne          bool // a side put in just as many items as it took out
}

// Rivalries returns the items that the sides replaced in different ways.
func (l *Lineup) Rivalries() []Rivalry {
	var found []Rivalry
	for _, r := range l.sharedRemovals() {
		addedOurs, addedTheirs := len(r.Ours) > 0, len(r.Theirs) > 0
		r.Ours = slices.DeleteFunc(r.Ours, func(j int) bool { return !l.ours.alone(j) })
		r.Theirs = slices.DeleteFunc(r.Theirs, func(k int) bool { return !l.theirs.alone(k) })
		ownOurs, ownTheirs := len(r.Ours) > 0, len(r.Theirs) > 0
		if ownOurs && (ownTheirs || !addedTheirs) || ownTheirs && !addedOurs {
			found = append(found, r)
		}
	}
	return found
}

// sharedRemovals groups what both sides removed with all that they added there.
func (l *Lineup) sharedRemovals() []Rivalry {
	var groups []Rivalry
	ours, theirs := l.Ours.Slots, l.Theirs.Slots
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
			groups = append(groups, Rivalry{})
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
