package record

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record/align"
)

// edited reports whether an item that stands where another stood is that item,
// edited. A new id makes a new item; a new name does too, unless two thirds of
// the item stayed. For an item without either, half is enough.
func (id identity) edited(old, new *Value) bool {
	_, wasNamed := nameIn(old, id.field)
	_, isNamed := nameIn(new, id.field)
	named := wasNamed && isNamed
	if old.Kind != new.Kind || named && id.field == "id" {
		return false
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

// onlyInserts reports whether the new items of a rivalry are plainly no rewrites
// of what both sides removed, so that all of them can be kept.
func (id identity) onlyInserts(lists three[[]*Value], r align.Rivalry) bool {
	const mostCompared = 1 << 12
	var added []*Value
	for _, j := range r.Ours {
		added = append(added, lists.ours[j])
	}
	for _, k := range r.Theirs {
		added = append(added, lists.theirs[k])
	}
	both := len(r.Ours) > 0 && len(r.Theirs) > 0
	switch {
	case !both && id.field == "id", meansEmpty(lists.base) && max(len(r.Ours), len(r.Theirs)) > 1:
		return true
	case both || r.OneForOne, len(r.Base)*len(added) > mostCompared:
		return false
	}
	return !slices.ContainsFunc(r.Base, func(i int) bool {
		return slices.ContainsFunc(added, func(item *Value) bool { return mayBeRewrite(lists.base[i], item) })
	})
}

// meansEmpty reports whether a list only says that it has nothing yet, as [none] does.
func meansEmpty(list []*Value) bool {
	return len(list) == 1 && (list[0].Kind == Null ||
		list[0].Kind == String && slices.Contains([]string{"", "none", "n/a", "tbd", "todo"}, strings.ToLower(list[0].Text)))
}

// mayBeRewrite errs towards yes. Two scalars must share half of the shorter one
// at their ends.
func mayBeRewrite(old, new *Value) bool {
	a, b := strings.ToLower(old.Text), strings.ToLower(new.Text)
	shorter, start, end := min(len(a), len(b)), 0, 0
	for start < shorter && a[start] == b[start] {
		start++
	}
	for end < shorter && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	return 2*(start+end) >= shorter || strings.Contains(a, b) || strings.Contains(b, a) || old.Kind == Number && new.Kind == Number
}
