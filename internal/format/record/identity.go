package record

import (
	"slices"
	"strconv"
	"strings"
)

// An identity says how the items of a list are told apart in all its versions.
type identity struct {
	field string // names the maps that have it; other items go by their whole value
	label string // the unique field that people would call a map by
}

// namingFields are the usual names for what identifies an item, best first.
var namingFields = []string{"id", "name", "key", "slug"}

// identify prefers id. Otherwise, of the fields that are unique among the maps
// of every version, it takes the one under which the items changed least.
func identify(lists ...[]*Value) identity {
	var id identity
	best := -1
	for _, field := range candidates(lists) {
		if unique, everywhere := tellsApart(lists, field); !unique || !everywhere {
			continue
		}
		if id.label == "" {
			id.label = field
		}
		if field == "id" {
			return identity{field, field}
		}
		if n := agreement(lists, field); n > best {
			id.field, best = field, n
		}
	}
	// Failing that, a name serves for the maps that have one.
	for _, field := range namingFields {
		if unique, _ := tellsApart(lists, field); id.field == "" && unique {
			id.field = field
		}
	}
	return id
}

// candidates returns the first map's fields, the naming ones first.
func candidates(lists [][]*Value) (fields []string) {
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
	if field == "" || v == nil || v.Kind != String && v.Kind != Number || strings.Contains(v.Text, "\n") {
		return "", false
	}
	return v.Text, true
}

// tellsApart reports whether some maps have a field and none in one list share
// its value, and whether all of them have it.
func tellsApart(lists [][]*Value, field string) (unique, everywhere bool) {
	everywhere = true
	for _, list := range lists {
		seen := map[string]bool{}
		for _, item := range list {
			switch name, ok := nameIn(item, field); {
			case !ok:
				everywhere = everywhere && item.Kind != Map
			case seen[name]:
				return false, false
			default:
				seen[name], unique = true, true
			}
		}
	}
	return unique, everywhere
}

// agreement counts the fields that stayed the same, if items are matched by one.
func agreement(lists [][]*Value, field string) (count int) {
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

func sharedFields(a, b *Value) (count int) {
	var byKey map[string]Pair
	for i, p := range a.Pairs {
		if i < len(b.Pairs) && b.Pairs[i].Key == p.Key {
			count += one(p.Value.Equal(b.Pairs[i].Value))
			continue
		}
		if byKey == nil {
			byKey = b.byKey()
		}
		count += one(p.Value.Equal(byKey[p.Key].Value))
	}
	return count
}

func one(is bool) int {
	if is {
		return 1
	}
	return 0
}

// names names each item, so that it has the same name in every version.
func (id identity) names(list []*Value) []string {
	names := make([]string, len(list))
	for i, item := range list {
		if name, ok := nameIn(item, id.field); ok {
			names[i] = "=" + name
		} else {
			names[i] = string(item.appendCanonical(nil))
		}
	}
	// In a command line, an option and its argument mean something only together.
	for i := 1; i < len(list); i++ {
		if isOption(list[i-1]) && !isOption(list[i]) && !list[i].isCollection() {
			pair := names[i-1] + names[i]
			names[i-1], names[i] = "<"+pair, ">"+pair
		}
	}
	return names
}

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

// appendCanonical spells v so that exactly the equal values are spelled alike.
func (v *Value) appendCanonical(out []byte) []byte {
	text := func(out []byte, s string) []byte {
		return append(append(strconv.AppendInt(out, int64(len(s)), 10), ':'), s...)
	}
	out = text(append(out, 'a'+byte(v.Kind)), v.tag+v.meaning())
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
