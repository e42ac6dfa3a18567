// Package align follows the items of a list from one version to another, and
// finds their order in a merge. It knows items only by name and position.
package align

import "github.com/stet-content/stet/internal/base/textdiff"

// None is the position of an item in a version that lacks it.
const None = -1

// A Match pairs the items of an old and a new version of a list.
type Match struct {
	New   []int  // for each old item, its new position
	Old   []int  // for each new item, its old position
	Moved bool   // the paired items are not in their old order
	Slots []Slot // where items came or went
}

// A Slot holds the unpaired items between two items that stayed in place.
type Slot struct {
	Start, End     int // the old positions that it covers
	Removed, Added []int
}

// Pair matches items by name: in place where it can, and then as moves.
func Pair(old, new []string) *Match {
	m := &Match{New: nones(len(old)), Old: nones(len(new))}
	hunks := textdiff.Hunks(old, new)
	gone := map[string][]int{}
	i, j := 0, 0
	// An empty hunk at the end makes the loop link the items after the last change.
	for _, h := range append(hunks, textdiff.Hunk{Start: len(old), End: len(old)}) {
		for ; i < h.Start; i, j = i+1, j+1 {
			m.link(i, j)
		}
		for ; i < h.End; i++ {
			gone[old[i]] = append(gone[old[i]], i)
		}
		j = h.NewEnd
	}
	// A name that left one place and came to another has moved.
	for j, name := range new {
		if from := gone[name]; m.Old[j] == None && len(from) > 0 {
			m.link(from[0], j)
			gone[name] = from[1:]
		}
	}
	for _, h := range hunks {
		m.Slots = append(m.Slots, Slot{h.Start, h.End, unpaired(m.New, h.Start, h.End), unpaired(m.Old, h.NewStart, h.NewEnd)})
	}
	latest := None
	for _, i := range m.Old {
		if i != None && i < latest {
			m.Moved = true
		}
		latest = max(latest, i)
	}
	return m
}

// PairEdits also pairs a removed item with an added one in the same slot, where
// alike says that each can only be the other, edited.
func (m *Match) PairEdits(alike func(old, new int) bool) {
	const mostCompared = 64 // keeps the time linear in the length of the list
	for n, s := range m.Slots {
		if len(s.Removed)*len(s.Added) > mostCompared {
			continue
		}
		for _, i := range s.Removed {
			j := only(s.Added, func(j int) bool { return alike(i, j) })
			if j != None && only(s.Removed, func(i int) bool { return alike(i, j) }) == i {
				m.link(i, j)
			}
		}
		m.Slots[n].Removed = stillUnpaired(m.New, s.Removed)
		m.Slots[n].Added = stillUnpaired(m.Old, s.Added)
	}
}

func (m *Match) link(old, new int) { m.New[old], m.Old[new] = new, old }

// only returns the one position that passes test, or None if none or several do.
func only(positions []int, test func(int) bool) int {
	found := None
	for _, p := range positions {
		if test(p) {
			if found != None {
				return None
			}
			found = p
		}
	}
	return found
}

func nones(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = None
	}
	return list
}

func unpaired(pairs []int, start, end int) (positions []int) {
	for p := start; p < end; p++ {
		if pairs[p] == None {
			positions = append(positions, p)
		}
	}
	return positions
}

func stillUnpaired(pairs, among []int) (positions []int) {
	for _, p := range among {
		if pairs[p] == None {
			positions = append(positions, p)
		}
	}
	return positions
}
