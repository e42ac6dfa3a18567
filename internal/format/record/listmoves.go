package record

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record/syntax"
)

// Each list merges by itself, so an item that the sides moved to different lists
// ends up in both. Such moves are found afterwards, in the merged record.

// An itemPlace is where a version has an item of a list.
type itemPlace struct {
	item  *Value
	field Field
	// list is the way to its list, by names instead of positions, and so the same in all versions.
	list string
}

// A competingMove is an item that each side moved under a parent of its own.
type competingMove struct {
	in     three[itemPlace]
	merged []itemPlace // its two copies
}

// competingMoves returns the moves in the order of the merged record, without those inside a moved item.
func competingMoves(roots three[*Value], merged *syntax.Entry) (moves []competingMove) {
	inMerged, names := placesOfItems(merged.Node.Value())
	names = slices.DeleteFunc(names, func(name string) bool { return len(inMerged[name]) != 2 })
	if len(names) == 0 {
		return nil
	}
	places := each(roots, func(root *Value) map[string][]itemPlace {
		byName, _ := placesOfItems(root)
		return byName
	})
	moved := map[string]bool{} // the fields of their copies
	for _, name := range names {
		if len(places.base[name]) != 1 || len(places.ours[name]) != 1 || len(places.theirs[name]) != 1 {
			continue
		}
		in := each(places, func(byName map[string][]itemPlace) itemPlace { return byName[name][0] })
		copies := inMerged[name]
		if !allDiffer(each(in, func(p itemPlace) string { return p.list })) || isInside(copies[0].field, moved) {
			continue
		}
		moved[copies[0].field.String()], moved[copies[1].field.String()] = true, true
		moves = append(moves, competingMove{in, copies})
	}
	return moves
}

func isInside(field Field, holders map[string]bool) bool {
	for n := range field {
		if holders[field[:n].String()] {
			return true
		}
	}
	return false
}

// placesOfItems finds the maps and strings in all lists under root by name, and lists the names in order.
func placesOfItems(root *Value) (places map[string][]itemPlace, names []string) {
	places = map[string][]itemPlace{}
	var walk func(v *Value, field Field, way string)
	walk = func(v *Value, field Field, way string) {
		for _, p := range v.Pairs {
			if p.Value.IsCollection() {
				walk(p.Value, field.Key(p.Key), way+"."+p.Key)
			}
		}
		for i, item := range v.Items {
			name, label := itemName(item)
			if item.Kind == Map || item.Kind == String {
				if places[name] == nil {
					names = append(names, name)
				}
				places[name] = append(places[name], itemPlace{item, field.Index(i), way})
			}
			if item.IsCollection() {
				walk(item, field.Index(i), way+"["+label+"]")
			}
		}
	}
	walk(root, nil, "")
	return places, names
}

// itemName returns what identifies an item in any list, and what to call it as a parent.
func itemName(item *Value) (name, label string) {
	for _, field := range namingFields {
		if label, ok := nameIn(item, field); ok {
			return field + "=" + label, label
		}
	}
	if len(item.Pairs) > 0 {
		label = item.Pairs[0].Key + ": " + item.Pairs[0].Value.Text
	}
	return string(item.AppendCanonical(nil)), label
}

// settleMoves notes a conflict for each move, and removes the copy of the side that
// is not taken. It reports false if the file must conflict as a whole.
func (r *conflictResolver) settleMoves(merged document, moves []competingMove) ([]byte, bool) {
	const mostMoves = 64 // each removal reads the file again
	data, err := merged.verified()
	if err != nil || len(moves) > mostMoves {
		return nil, false
	}
	var dropped []Field
	for _, move := range moves {
		where := each(move.in, func(p itemPlace) *Value {
			return &Value{Kind: String, Text: "in " + strings.TrimPrefix(p.list, ".")}
		})
		choice := r.decide(newConflict(move.in.ours.field.String(), move.in.ours.item.Line, where))
		kept := move.in.ours
		if choice.Take == Theirs {
			kept = move.in.theirs
		}
		i := slices.IndexFunc(move.merged, func(p itemPlace) bool { return p.list == kept.list })
		if i < 0 || choice.Value != nil {
			return nil, false
		}
		dropped = append(dropped, move.merged[1-i].field)
	}
	// From the last to the first, so that no removal renumbers another.
	slices.SortFunc(dropped, func(a, b Field) int { return slices.CompareFunc(b, a, compareSegments) })
	for _, field := range dropped {
		if data, err = Unset(merged.path, data, field, merged.limits); err != nil {
			return nil, false
		}
	}
	return data, true
}

func compareSegments(a, b Segment) int {
	return cmp.Or(cmp.Compare(a.Index, b.Index), cmp.Compare(a.Key, b.Key))
}
