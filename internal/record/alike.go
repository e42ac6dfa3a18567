package record

import "strings"

// edited reports whether an item that stands where another stood is that item,
// edited. A new id makes a new item; a new name does too, unless two thirds of
// the item stayed. For an item without either, half is enough.
func (id identity) edited(old, new *Value) bool {
	_, named := nameIn(old, id.field)
	if _, stillNamed := nameIn(new, id.field); named && stillNamed && id.field == "id" || old.Kind != new.Kind {
		return false
	} else if !stillNamed {
		named = false
	}
	before, after := map[leaf]int{}, map[leaf]int{}
	sizeBefore, sizeAfter := old.countLeaves("", before), new.countLeaves("", after)
	shared := 0
	for l, n := range before {
		shared += min(n, after[l])
	}
	if named {
		return 3*shared >= sizeBefore+sizeAfter
	}
	return shared > 0 && (4*shared >= sizeBefore+sizeAfter || old.Kind == Map && shared == min(sizeBefore, sizeAfter))
}

// A leaf is one line of a scalar, with the key that it stands under.
type leaf struct{ key, line string }

func (v *Value) countLeaves(key string, counts map[leaf]int) (total int) {
	for _, p := range v.Pairs {
		total += p.Value.countLeaves(p.Key, counts)
	}
	for _, item := range v.Items {
		total += item.countLeaves(key, counts)
	}
	if total > 0 {
		return total
	}
	for line := range strings.SplitSeq(strings.TrimSuffix(v.Text, "\n"), "\n") {
		counts[leaf{key, line}]++
		total++
	}
	return total
}
