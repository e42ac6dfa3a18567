package align

import (
	"slices"
	"strconv"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// Rows returns every item that either side has, in merged order. Where both
// sides added at one place, ours come first unless before says otherwise. If
// their reorderings contradict each other, ours holds and agreed is false.
func (l *Lineup) Rows(before func(a, b Row) bool) (rows []Row, agreed bool) {
	ours, theirs := l.sideRows()
	w := weaver{l, before}
	mine, other := survivors(ours), survivors(theirs)
	switch {
	case slices.IsSorted(other) || slices.Equal(mine, other):
		return w.weave(ours, theirs), true
	case slices.IsSorted(mine):
		return w.weave(theirs, ours), true
	}
	order, agreed := mergeOrders(mine, other)
	if !agreed {
		return w.weave(ours, theirs), false
	}
	for _, i := range order {
		rows = append(rows, l.baseRow(i))
	}
	return w.weave(w.weave(rows, ours), theirs), true
}

func (l *Lineup) baseRow(i int) Row { return Row{i, l.Ours.New[i], l.Theirs.New[i]} }

func (l *Lineup) sideRows() (ours, theirs []Row) {
	ours, theirs = make([]Row, len(l.Ours.Old)), make([]Row, len(l.Theirs.Old))
	for j, i := range l.Ours.Old {
		if ours[j] = (Row{None, j, l.ours.twin[j]}); i != None {
			ours[j] = l.baseRow(i)
		}
	}
	for k, i := range l.Theirs.Old {
		if theirs[k] = (Row{None, l.theirs.twin[k], k}); i != None {
			theirs[k] = l.baseRow(i)
		}
	}
	return ours, theirs
}

func (r Row) survives() bool { return r.Base != None && r.Ours != None && r.Theirs != None }

// survivors returns the base positions of the rows that all versions have.
func survivors(rows []Row) (positions []int) {
	for _, r := range rows {
		if r.survives() {
			positions = append(positions, r.Base)
		}
	}
	return positions
}

// mergeOrders combines two reorderings that concern different parts of a list.
func mergeOrders(ours, theirs []int) (order []int, ok bool) {
	lines := func(positions []int) (names []string) {
		for _, i := range positions {
			names = append(names, strconv.Itoa(i))
		}
		return names
	}
	base := slices.Sorted(slices.Values(ours))
	for _, region := range textdiff.Merge(lines(base), lines(ours), lines(theirs)) {
		if region.Conflict {
			return nil, false
		}
		for _, name := range region.Ours {
			i, _ := strconv.Atoi(name)
			order = append(order, i)
		}
	}
	return order, slices.Equal(base, slices.Sorted(slices.Values(order)))
}

type weaver struct {
	*Lineup
	before func(a, b Row) bool
}

// top stands for the place before the first row.
var top = Row{None, None, None}

// weave keeps the order of lead, and adds each row that only other has after
// the row that it follows there.
func (w weaver) weave(lead, other []Row) []Row {
	runs := runsOf(lead, other)
	rows := make([]Row, 0, len(lead))
	after, start := top, 0
	for i, r := range lead {
		if _, shared := runs[r]; shared {
			rows = append(w.interleave(rows, lead[start:i], runs[after]), r)
			after, start = r, i+1
		}
	}
	return w.interleave(rows, lead[start:], runs[after])
}

// runsOf returns, for each row that both have in one place, the rows that only
// other has after it. What other has at its very end stays at the end.
func runsOf(lead, other []Row) map[Row][]Row {
	follows := make(map[Row]Row, len(lead)) // the nearest survivor, going up
	last := top
	for _, r := range lead {
		if r.survives() {
			last = r
		}
		follows[r] = last
	}
	runs := make(map[Row][]Row, len(other))
	after, survivor := top, top
	for _, r := range other {
		if r.survives() {
			survivor = r
		}
		if place, shared := follows[r]; !shared {
			runs[after] = append(runs[after], r)
		} else if place == survivor {
			after, runs[r] = r, nil
		}
	}
	if after.survives() && after != last {
		runs[last], runs[after] = append(runs[last], runs[after]...), nil
	}
	return runs
}

func (w weaver) interleave(rows, a, b []Row) []Row {
	for len(a) > 0 && len(b) > 0 {
		if rankA, rankB := w.rank(a[0]), w.rank(b[0]); rankB < rankA || rankB == rankA && w.before(b[0], a[0]) {
			rows, b = append(rows, b[0]), b[1:]
		} else {
			rows, a = append(rows, a[0]), a[1:]
		}
	}
	return append(append(rows, a...), b...)
}

// rank places a row among the items of the base: odd for an item or what
// replaced it, and even for what was put between two.
func (w weaver) rank(r Row) int {
	var slot *Slot
	switch {
	case r.Base != None:
		return 2*r.Base + 1
	case r.Ours != None:
		slot = w.ours.slot[r.Ours]
	default:
		slot = w.theirs.slot[r.Theirs]
	}
	return 2*slot.Start + min(slot.End-slot.Start, 1)
}
