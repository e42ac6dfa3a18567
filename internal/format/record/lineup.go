package record

import (
	"slices"

	"github.com/stet-content/stet/internal/format/record/align"
)

// lineUp says which items of three lists are the same item, and in what order
// they merge. It reports false if that cannot be told without guessing.
func lineUp(lists three[[]*Value]) (rows []align.Row, rivalries []align.Rivalry, ok bool) {
	id := identify(lists.base, lists.ours, lists.theirs)
	names := each(lists, id.names)
	if isTuple(lists, names) {
		for i := range lists.base {
			rows = append(rows, align.Row{Base: i, Ours: i, Theirs: i})
		}
		return rows, nil, true
	}
	follow := func(list []*Value, listNames []string) *align.Match {
		m := align.Pair(names.base, listNames)
		m.PairEdits(func(i, j int) bool { return id.edited(lists.base[i], list[j]) })
		return m
	}
	lineup := align.Line(names.base, follow(lists.ours, names.ours), follow(lists.theirs, names.theirs))
	lineup.Twin(names.ours, names.theirs)
	if id.label != "" && id.label != id.field {
		byLabel := identity{field: id.label}
		lineup.Twin(byLabel.names(lists.ours), byLabel.names(lists.theirs))
	}
	rows, ok = lineup.Rows(sortedBy(each(lists, id.sortKeys)))
	rivalries = slices.DeleteFunc(lineup.Rivalries(), func(r align.Rivalry) bool { return id.onlyInserts(lists, r) })
	return rows, rivalries, ok && !losesRepeated(names, rows) && !repeatsEdited(names, rows)
}

// isTuple reports whether a list's items are known by position: it keeps its
// length, and it holds only numbers or has items that repeat.
func isTuple(lists three[[]*Value], names three[[]string]) bool {
	if len(lists.base) != len(lists.ours) || len(lists.base) != len(lists.theirs) {
		return false
	}
	for i, item := range lists.base {
		if ours, theirs := lists.ours[i], lists.theirs[i]; !ours.Equal(item) && !theirs.Equal(item) && !ours.Equal(theirs) {
			return false
		}
	}
	all := slices.Concat(lists.base, lists.ours, lists.theirs)
	numeric := !slices.ContainsFunc(all, func(v *Value) bool { return v.Kind != Number && v.Kind != Bool })
	return numeric || len(tally(names.base)) < len(names.base)
}

func tally(names []string) map[string]int {
	counts := make(map[string]int, len(names))
	for _, name := range names {
		counts[name]++
	}
	return counts
}

// losesRepeated reports whether each side removed another copy of a repeated
// item, so that none is left of what both kept.
func losesRepeated(names three[[]string], rows []align.Row) bool {
	dropped, kept := map[string]bool{}, map[string]bool{}
	for _, row := range rows {
		if row.Base != align.None && row.Theirs == align.None {
			dropped[names.ours[row.Ours]] = true
		}
	}
	if len(dropped) == 0 {
		return false
	}
	for _, row := range rows {
		if row.Base == align.None || row.Ours != align.None && row.Theirs != align.None {
			kept[nameOf(names, row)] = true
		}
	}
	return slices.ContainsFunc(names.theirs, func(name string) bool { return dropped[name] && !kept[name] })
}

// repeatsEdited reports whether one side edited an item into what the other
// added, or made of another item, so that the merge would hold it twice.
func repeatsEdited(names three[[]string], rows []align.Row) bool {
	fromOurs, fromTheirs := map[string]bool{}, map[string]bool{}
	for _, row := range rows {
		name := func(list []string, i int) string {
			if i == align.None {
				return ""
			}
			return list[i]
		}
		base, ours, theirs := name(names.base, row.Base), name(names.ours, row.Ours), name(names.theirs, row.Theirs)
		if ours != theirs && ours != base && ours != "" {
			fromOurs[ours] = true
		}
		if ours != theirs && theirs != base && theirs != "" {
			fromTheirs[theirs] = true
		}
	}
	old := tally(names.base)
	for name := range fromOurs {
		if fromTheirs[name] && old[name] == 0 {
			return true
		}
	}
	return false
}
