package record

import (
	"slices"
	"strings"
)

// An identity says how the items of a list are told apart in all its versions.
type identity struct {
	// field identifies the maps that have it. Other items go by their whole value.
	field string
	// label is the first unique field, which people would call a map by and sort by.
	label string
}

// namingFields are the usual names for what identifies an item, best first.
var namingFields = []string{"id", "name", "key", "slug"}

// identify prefers id. Otherwise, of the fields that are unique among the maps
// of every version, it takes the one under which the items changed least.
func identify(lists ...[]*Value) identity {
	var id identity
	mostUnchanged := -1
	for _, field := range candidateFields(lists) {
		if unique, everywhere := uniqueness(lists, field); !unique || !everywhere {
			continue
		}
		if id.label == "" {
			id.label = field
		}
		if field == "id" {
			return identity{field, field}
		}
		if n := unchangedFields(lists, field); n > mostUnchanged {
			id.field, mostUnchanged = field, n
		}
	}
	if id.field != "" {
		return id
	}
	// Failing that, a name serves for the maps that have one.
	for _, field := range namingFields {
		if unique, _ := uniqueness(lists, field); unique {
			id.field = field
			break
		}
	}
	return id
}

// candidateFields returns the first map's fields, the naming ones first.
func candidateFields(lists [][]*Value) (fields []string) {
	const mostTried = 16
	for _, list := range lists {
		if i := slices.IndexFunc(list, func(v *Value) bool { return v.Kind == Map }); i >= 0 {
			fields = slices.Clone(namingFields)
			for _, p := range list[i].Pairs[:min(len(list[i].Pairs), mostTried)] {
				if !slices.Contains(fields, p.Key) {
					fields = append(fields, p.Key)
				}
			}
			break
		}
	}
	return fields
}

// nameIn returns the text of a field that could name an item. The type is left
// out, so that adding quotes to a name is an edit.
func nameIn(item *Value, field string) (string, bool) {
	v := item.Get(field)
	if field == "" || v == nil {
		return "", false
	}
	canName := v.Kind == String || v.Kind == Number
	if !canName || strings.Contains(v.Text, "\n") {
		return "", false
	}
	return v.Text, true
}

// uniqueness says how well a field tells items apart. It is unique if some maps
// have it and no two in one list share its value, and everywhere if all maps have it.
func uniqueness(lists [][]*Value, field string) (unique, everywhere bool) {
	everywhere = true
	for _, list := range lists {
		seen := map[string]bool{}
		for _, item := range list {
			name, ok := nameIn(item, field)
			switch {
			case !ok:
				everywhere = everywhere && item.Kind != Map
			case seen[name]:
				return false, false
			default:
				seen[name] = true
				unique = true
			}
		}
	}
	return unique, everywhere
}

// unchangedFields counts the fields that are as in the first version, when items
// are matched by the given field.
func unchangedFields(lists [][]*Value, field string) (count int) {
	first := make(map[string]*Value, len(lists[0]))
	for _, item := range lists[0] {
		if name, ok := nameIn(item, field); ok {
			first[name] = item
		}
	}
	for _, item := range slices.Concat(lists[1:]...) {
		if name, ok := nameIn(item, field); ok && first[name] != nil {
			count += sharedFields(first[name], item)
		}
	}
	return count
}

// sharedFields counts the fields that have equal values in two maps.
func sharedFields(a, b *Value) (count int) {
	var byKey map[string]Pair // built only if the keys are in different orders
	for i, p := range a.Pairs {
		var other *Value
		if i < len(b.Pairs) && b.Pairs[i].Key == p.Key {
			other = b.Pairs[i].Value
		} else {
			if byKey == nil {
				byKey = b.PairsByKey()
			}
			other = byKey[p.Key].Value
		}
		if p.Value.Equal(other) {
			count++
		}
	}
	return count
}

// names names each item, so that it has the same name in every version.
func (id identity) names(list []*Value) []string {
	names := make([]string, len(list))
	for i, item := range list {
		if name, ok := nameIn(item, id.field); ok {
			names[i] = "=" + name
		} else {
			names[i] = string(item.AppendCanonical(nil))
		}
	}
	// In a command line, an option and its argument mean something only together.
	for i := 1; i < len(list); i++ {
		if isOption(list[i-1]) && !isOption(list[i]) && !list[i].IsCollection() {
			pair := names[i-1] + names[i]
			names[i-1] = "<" + pair
			names[i] = ">" + pair
		}
	}
	return names
}

// isOption reports whether v looks like -o or --output, with no argument attached.
func isOption(v *Value) bool {
	return v.Kind == String && len(v.Text) > 1 && v.Text[0] == '-' && !strings.ContainsAny(v.Text, "= ")
}

// sortKeys returns the text that a list would be sorted by.
func (id identity) sortKeys(list []*Value) []string {
	keys := make([]string, len(list))
	for i, item := range list {
		if name, ok := nameIn(item, id.label); ok {
			keys[i] = name
		} else {
			keys[i] = item.Text
		}
	}
	return keys
}
