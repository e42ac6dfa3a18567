package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/format/record"
)

// itemNames are the fields that name a list's item. Items that differ in one are never the same.
var itemNames = []string{"id", "name", "key", "slug"}

// A FieldPair is one field in two versions of a record. The two differ if it is in a list item that has moved.
type FieldPair struct{ Old, New record.Field }

// MatchField finds a field of the policy in two versions of a record. One such as
// variants.sku, which leads through a list, gives a pair for each item that both have.
func MatchField(field record.Field, before, after *record.Value) []FieldPair {
	return appendMatches(nil, FieldPair{}, field, before, after)
}

// appendMatches follows rest from the values before and after, which are at the fields in at.
func appendMatches(pairs []FieldPair, at FieldPair, rest record.Field, before, after *record.Value) []FieldPair {
	if len(rest) == 0 {
		return append(pairs, at)
	}
	isList := func(v *record.Value) bool { return v != nil && v.Kind == record.List }
	step := rest[0]
	if step.IsIndex || !isList(before) || !isList(after) {
		next := FieldPair{at.Old.With(step), at.New.With(step)}
		return appendMatches(pairs, next, rest[1:], before.Child(step), after.Child(step))
	}
	for j, i := range matchItems(before.Items, after.Items, step.Key) {
		if i >= 0 {
			pairs = appendMatches(pairs, FieldPair{at.Old.Index(i), at.New.Index(j)}, rest, before.Items[i], after.Items[j])
		}
	}
	return pairs
}

// matchItems returns, for each item of after, the index of the same item in
// before, or -1. key is the items' field that holds the unique value, or leads to it.
func matchItems(before, after []*record.Value, key string) []int {
	matches := slices.Repeat([]int{-1}, len(after))
	matched := make([]bool, len(before))
	matchBy := func(spell func(*record.Value) string) {
		free := map[string][]int{}
		for i, item := range before {
			if text := spell(item); text != "" && !matched[i] {
				free[text] = append(free[text], i)
			}
		}
		for j, item := range after {
			if text := spell(item); matches[j] < 0 && len(free[text]) > 0 {
				matches[j] = free[text][0]
				matched[matches[j]] = true
				free[text] = free[text][1:]
			}
		}
	}
	matchBy(func(item *record.Value) string { return string(item.AppendCanonical(nil)) })
	matchBy(func(item *record.Value) string { return spellFields(item, isNameBesides(key)) })
	matchBy(func(item *record.Value) string { return spellFields(item, func(k string) bool { return k != key }) })
	matchBy(func(item *record.Value) string { return spellFields(item, func(k string) bool { return k == key }) })

	// An item that was edited in several fields is known by its position, if the list kept its length.
	for j, item := range after {
		if len(before) != len(after) || matches[j] >= 0 || matched[j] {
			continue
		}
		if spellFields(item, isNameBesides(key)) == spellFields(before[j], isNameBesides(key)) {
			matches[j] = j
		}
	}
	return matches
}

func isNameBesides(key string) func(string) bool {
	return func(k string) bool { return k != key && slices.Contains(itemNames, k) }
}

// spellFields spells the chosen fields of a map, for comparing. It is "" if there are none.
func spellFields(item *record.Value, chosen func(key string) bool) string {
	some := &record.Value{Kind: record.Map}
	for _, pair := range item.Pairs {
		if chosen(pair.Key) {
			some.Pairs = append(some.Pairs, pair)
		}
	}
	if len(some.Pairs) == 0 {
		return ""
	}
	return string(some.AppendCanonical(nil))
}
