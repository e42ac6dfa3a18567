package record

import (
	"slices"

	"github.com/stet-content/stet/internal/format/record/align"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// areLikeCollections reports whether both sides have a map, or both a list, and
// the base has the same or has nothing there.
func areLikeCollections(v three[*version]) bool {
	likeOurs := func(w *version) bool {
		return w.entry.Node.IsCollection() && w.value.Kind == v.ours.value.Kind
	}
	if !likeOurs(v.ours) || !likeOurs(v.theirs) {
		return false
	}
	if v.base == nil || v.base.value.Kind == Null {
		return true
	}
	wasEmptyFile := v.base.parent == nil && v.base.value.Kind == Map && v.base.value.Len() == 0
	return wasEmptyFile || likeOurs(v.base)
}

// mergeCollection merges a map by key or a list by item. It reports false if the
// two sides conflict as a whole.
func (m *merger) mergeCollection(at location, v three[*version], placed three[*syntax.Entry]) (*syntax.Entry, bool) {
	if allDiffer(each(v, (*version).tag)) {
		return nil, false
	}
	e := m.mergeLayout(at, v, placed)
	inside := location{field: at.field, holder: v.ours, indent: at.indent, inFlow: e.Node.Shape == syntax.Flow}
	if !inside.inFlow {
		inside.indent += e.Node.Offset
	}
	if e.Node.IsMap {
		setEntries(e.Node, inside, v, m.mergeFields(inside, v))
		return e, true
	}
	items, ok := m.mergeItems(inside, v)
	if !ok {
		items, ok = m.mergeClashingList(inside, v)
	}
	if !ok {
		return nil, false
	}
	setEntries(e.Node, inside, v, items)
	return e, true
}

// A mergedEntry is an entry of a merged collection, with the versions that it came from.
type mergedEntry struct {
	entry *syntax.Entry // nil if it was removed
	from  three[*version]
}

// mergeFields merges a map by key.
func (m *merger) mergeFields(in location, v three[*version]) []mergedEntry {
	keys := each(v, (*version).keys)
	lineup := align.NewLineup(keys.base, align.Pair(keys.base, keys.ours), align.Pair(keys.base, keys.theirs))
	lineup.PairAdditions(keys.ours, keys.theirs)
	rows, _ := lineup.Rows(sortedBy(keys)) // key order is no conflict
	merged := make([]mergedEntry, len(rows))
	for i, row := range rows {
		at := in
		at.field = in.field.Key(nameOf(keys, row))
		from := children(v, row)
		merged[i] = mergedEntry{m.mergeEntry(at, from), from}
	}
	return merged
}

// nameOf returns a row's name in ours, or else in theirs.
func nameOf(names three[[]string], row align.Row) string {
	if row.Ours != align.None {
		return names.ours[row.Ours]
	}
	return names.theirs[row.Theirs]
}

// sortedBy returns the order for what both sides added at one place: by name, if
// both plainly keep the collection sorted.
func sortedBy(names three[[]string]) func(a, b align.Row) bool {
	const minSorted = 4 // fewer entries may be in order by chance
	sorted := len(names.base) >= minSorted && slices.IsSorted(names.ours) && slices.IsSorted(names.theirs)
	return func(a, b align.Row) bool { return sorted && nameOf(names, a) < nameOf(names, b) }
}
