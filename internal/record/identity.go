package record

import (
	"slices"
	"strconv"
	"strings"
)

// identities names the items of several versions of one list, so that an item
// has the same name in each. Maps are named by id, or else by a field that is
// unique among them in every version. Anything else is named by its whole value.
func identities(lists ...[]*Value) (names [][]string, field string, keyed bool) {
	field, keyed = identifyingField(lists)
	names = make([][]string, len(lists))
	for i, list := range lists {
		names[i] = make([]string, len(list))
		for j, item := range list {
			if keyed && item.Kind == Map {
				// The type is left out, so that adding quotes to a name is an edit.
				names[i][j] = "=" + item.Get(field).Text
			} else {
				names[i][j] = string(item.appendCanonical(nil))
			}
		}
	}
	return names, field, keyed
}

// identifyingField prefers id, then the field that the fewest items changed,
// then the earliest.
func identifyingField(lists [][]*Value) (field string, found bool) {
	const mostTried = 16
	var sample *Value
	for _, list := range lists {
		if i := slices.IndexFunc(list, func(v *Value) bool { return v.Kind == Map }); i >= 0 && sample == nil {
			sample = list[i]
		}
	}
	if sample == nil {
		return "", false
	}
	if _, ok := survivors(lists, "id"); ok {
		return "id", true
	}
	best := -1
	for _, p := range sample.Pairs[:min(len(sample.Pairs), mostTried)] {
		if n, ok := survivors(lists, p.Key); ok && n > best {
			field, best = p.Key, n
		}
	}
	return field, best >= 0
}

// survivors counts how often the first list's values of a field are in the
// others. It reports false unless the field tells apart the maps of each list.
func survivors(lists [][]*Value, field string) (count int, unique bool) {
	var first map[string]bool
	for i, list := range lists {
		seen := map[string]bool{}
		for _, item := range list {
			if item.Kind != Map {
				continue
			}
			v := item.Get(field)
			if v == nil || v.Kind == Null || v.isCollection() || seen[v.Text] {
				return 0, false
			}
			if seen[v.Text] = true; first[v.Text] {
				count++
			}
		}
		if i == 0 {
			first = seen
		}
	}
	return count, true
}

// appendCanonical spells v so that exactly the equal values are spelled alike.
func (v *Value) appendCanonical(out []byte) []byte {
	text := func(out []byte, s string) []byte {
		return append(append(strconv.AppendInt(out, int64(len(s)), 10), ':'), s...)
	}
	out = text(append(out, 'a'+byte(v.Kind)), v.meaning())
	for _, item := range v.Items {
		out = item.appendCanonical(out)
	}
	if len(v.Pairs) > 0 {
		for _, p := range slices.SortedFunc(slices.Values(v.Pairs), func(a, b Pair) int { return strings.Compare(a.Key, b.Key) }) {
			out = p.Value.appendCanonical(text(out, p.Key))
		}
	}
	return append(out, ';')
}

// alike reports whether two maps, or two lists, have at least half in common.
func alike(a, b *Value) bool {
	if a.Kind != b.Kind || !a.isCollection() {
		return false
	}
	shared, fields := 0, b.byKey()
	for _, p := range a.Pairs {
		if p.Value.Equal(fields[p.Key].Value) {
			shared++
		}
	}
	for i, item := range a.Items[:min(len(a.Items), len(b.Items))] {
		if item.Equal(b.Items[i]) {
			shared++
		}
	}
	return shared > 0 && 2*shared >= len(a.Pairs)+len(a.Items)
}
