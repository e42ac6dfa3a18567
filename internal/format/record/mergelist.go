package record

import (
	"slices"

	"github.com/stet-content/stet/internal/format/record/align"
)

// items merges a list by item. It reports false if the list conflicts as a whole.
func (m *merger) items(in spot, v three[*version]) ([]slot, bool) {
	lists := each(v, func(w *version) []*Value { return firstOf(w.written(), &Value{}).Items })
	rows, rivalries, ok := lineUp(lists)
	if !ok {
		return nil, false
	}
	rivalryOf := rivalriesByRow(rivalries)
	index := newIndexer(v, rows, rivalryOf)
	merged := make([]slot, 0, len(rows))
	settled := map[*align.Rivalry]bool{}
	for _, row := range rows {
		at := in
		switch r := rivalryOf[row]; {
		case r == nil:
			from := children(v, row)
			at.field = in.field.index(index.of(row, from))
			merged = append(merged, slot{m.entry(at, from), from})
		case !settled[r]:
			settled[r] = true
			at.field = in.field.index(index.ofRivalry(r))
			merged = append(merged, m.rivals(at, v, r)...)
		}
	}
	return merged, true
}

func rivalriesByRow(rivalries []align.Rivalry) map[align.Row]*align.Rivalry {
	byRow := map[align.Row]*align.Rivalry{}
	for i, r := range rivalries {
		for _, j := range r.Ours {
			byRow[align.Row{Base: align.None, Ours: j, Theirs: align.None}] = &rivalries[i]
		}
		for _, k := range r.Theirs {
			byRow[align.Row{Base: align.None, Ours: align.None, Theirs: k}] = &rivalries[i]
		}
	}
	return byRow
}

// rivals notes the conflict over items that were replaced in two ways, and
// returns the items that stand for now.
func (m *merger) rivals(at spot, v three[*version], r *align.Rivalry) (merged []slot) {
	of := func(list *version, positions []int) (items []*version) {
		for _, i := range positions {
			items = append(items, list.child(i))
		}
		return items
	}
	items := three[[]*version]{of(v.base, r.Base), of(v.ours, r.Ours), of(v.theirs, r.Theirs)}
	values, where := each(items, together), at.holder
	if len(items.ours) > 0 {
		where = items.ours[0]
	}
	choice := m.decide(Conflict{at.field.String(), where.entry.Line, values.base, values.ours, values.theirs})
	if choice.Value != nil {
		return []slot{{entry: m.given(at, slices.Concat(items.ours, items.theirs)[0], *choice.Value)}}
	}
	for _, item := range items.of(choice.Take) {
		merged = append(merged, slot{entry: at.fit(item)})
	}
	return merged
}

// together returns one item's value, or a list of several.
func together(items []*version) *Value {
	switch len(items) {
	case 0:
		return nil
	case 1:
		return items[0].meaning()
	}
	list := &Value{Kind: List, Line: items[0].entry.Line}
	for _, item := range items {
		list.Items = append(list.Items, item.meaning())
	}
	return list
}

// An indexer names the items of a list in conflicts: by their position in ours.
// An item that ours removed has its position in the base, or else the next one
// that no other conflict can have.
type indexer struct {
	taken map[int]bool
	last  int
}

func newIndexer(v three[*version], rows []align.Row, rivalryOf map[align.Row]*align.Rivalry) *indexer {
	x := &indexer{taken: map[int]bool{}}
	for _, row := range rows {
		if row.Ours != align.None && (rivalryOf[row] != nil || disagree(children(v, row))) {
			x.taken[row.Ours] = true
		}
	}
	return x
}

func (x *indexer) of(row align.Row, v three[*version]) int {
	if row.Ours != align.None || !disagree(v) {
		return row.Ours
	}
	return x.free(row.Base)
}

func (x *indexer) ofRivalry(r *align.Rivalry) int {
	if len(r.Ours) > 0 {
		return r.Ours[0]
	}
	return x.free(r.Base[0])
}

func (x *indexer) free(i int) int {
	if x.taken[i] {
		i = max(i, x.last)
		for x.taken[i] {
			i++
		}
		x.last = i
	}
	x.taken[i] = true
	return i
}
