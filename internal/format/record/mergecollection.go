package record

import (
	"slices"

	"github.com/stet-content/stet/internal/format/record/align"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// sameSort reports whether both sides have a map, or both a list, that the base
// has too or has nothing for.
func sameSort(v three[*version]) bool {
	like := func(w *version) bool {
		return w.entry.Node.IsCollection() && w.value.Kind == v.ours.value.Kind
	}
	if !like(v.ours) || !like(v.theirs) {
		return false
	}
	return v.base == nil || like(v.base) || v.base.value.Kind == Null || v.base.parent == nil && len(v.base.value.Pairs) == 0 && v.base.value.Kind == Map
}

// collection merges a map by key or a list by item. It reports false if the
// two sides conflict as a whole.
func (m *merger) collection(at spot, v three[*version], fitted three[*syntax.Entry]) (*syntax.Entry, bool) {
	tags := each(v, func(w *version) string { return firstOf(w.written(), &Value{}).tag })
	if clash(tags) {
		return nil, false
	}
	e := frame(at, v, fitted)
	inside := spot{field: at.field, holder: v.ours, indent: at.indent, inFlow: e.Node.Shape == syntax.Flow}
	if !inside.inFlow {
		inside.indent += e.Node.Offset
	}
	var merged []slot
	var ok bool
	if e.Node.IsMap {
		merged = m.fields(inside, v)
	} else if merged, ok = m.items(inside, v); !ok {
		return nil, false
	}
	fill(e, inside, v, merged)
	return e, true
}

// A slot is an entry of a merged collection. It is nil if it was removed.
type slot struct {
	entry *syntax.Entry
	from  three[*version]
}

func (m *merger) fields(in spot, v three[*version]) []slot {
	keys := each(v, func(w *version) []string {
		names := make([]string, len(w.entries()))
		for i, e := range w.entries() {
			names[i] = e.Key
		}
		return names
	})
	lineup := align.Line(keys.base, align.Pair(keys.base, keys.ours), align.Pair(keys.base, keys.theirs))
	lineup.Twin(keys.ours, keys.theirs)
	rows, _ := lineup.Rows(sortedBy(keys)) // key order is no conflict
	merged := make([]slot, len(rows))
	for i, row := range rows {
		at, from := in, children(v, row)
		at.field = in.field.key(nameOf(keys, row))
		merged[i] = slot{m.entry(at, from), from}
	}
	return merged
}

func nameOf(names three[[]string], row align.Row) string {
	if row.Ours != align.None {
		return names.ours[row.Ours]
	}
	return names.theirs[row.Theirs]
}

// sortedBy keeps a collection in order, if both sides plainly did.
func sortedBy(names three[[]string]) func(a, b align.Row) bool {
	const noAccident = 4
	sorted := len(names.base) >= noAccident && slices.IsSorted(names.ours) && slices.IsSorted(names.theirs)
	return func(a, b align.Row) bool { return sorted && nameOf(names, a) < nameOf(names, b) }
}
