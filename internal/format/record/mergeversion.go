package record

import (
	"cmp"

	"github.com/stet-content/stet/internal/format/record/align"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A version is one entry as the base or a side has it. It is nil where the
// entry is absent, and its methods accept that.
type version struct {
	entry *syntax.Entry
	// value is the entry's value as it is written. Sides are compared by it, so
	// that a change to an anchor is not also a change to each of its aliases.
	value    *Value
	parent   *version
	position int    // among the parent's entries
	root     *Value // the record's resolved value; set only where there is no parent
}

func rootVersion(d document) *version {
	v := &version{entry: d.root, value: d.record.Root, root: d.record.Root}
	if d.parsed.Documents > 0 {
		v.value = d.root.Node.Value()
		addTags(v.value, d.root.Node)
	}
	return v
}

// addTags makes a tag such as !Ref count as part of its value.
func addTags(v *Value, n *syntax.Node) {
	v.Tag = n.Origin.Tag()
	for i, e := range n.Entries {
		addTags(v.Nth(i), e.Node)
	}
}

func (v *version) child(i int) *version {
	if i == align.None {
		return nil
	}
	return &version{entry: v.entry.Node.Entries[i], value: v.value.Nth(i), parent: v, position: i}
}

// children returns the three versions of the entry that a row stands for.
func children(v three[*version], r align.Row) three[*version] {
	return three[*version]{v.base.child(r.Base), v.ours.child(r.Ours), v.theirs.child(r.Theirs)}
}

func (v *version) entries() []*syntax.Entry {
	if v == nil {
		return nil
	}
	return v.entry.Node.Entries
}

func (v *version) keys() []string {
	keys := make([]string, len(v.entries()))
	for i, e := range v.entries() {
		keys[i] = e.Key
	}
	return keys
}

func (v *version) items() []*Value {
	if v == nil {
		return nil
	}
	return v.value.Items
}

func (v *version) tag() string {
	if v == nil {
		return ""
	}
	return v.value.Tag
}

// resolved returns the value with its aliases resolved, as people should see it.
func (v *version) resolved() *Value {
	if v == nil {
		return nil
	}
	if v.parent == nil {
		return v.root
	}
	holder := v.parent.resolved()
	// Fields keep their positions, unless others were inherited through <<.
	inPosition := v.position < len(holder.Pairs) && holder.Pairs[v.position].Key == v.entry.Key
	if holder.Kind == List || inPosition {
		return holder.Nth(v.position)
	}
	return cmp.Or(holder.Get(v.entry.Key), v.value)
}

// sameValue reports whether two entries mean the same, or are both absent.
func (v *version) sameValue(w *version) bool {
	if v == nil || w == nil {
		return v == w
	}
	return v.value.Equal(w.value)
}

// sameText reports whether two entries are the same to the byte, from head to end.
func (v *version) sameText(w *version) bool {
	if v == nil || w == nil || v.entry.Source == "" {
		return false
	}
	return v.entry.Source == w.entry.Source && v.entry.Indent == w.entry.Indent && v.inFlow() == w.inFlow()
}

// untouched reports whether an entry and the lines around it are as in the base.
func (v *version) untouched(base *version) bool {
	if !v.sameText(base) || v.isFirst() != base.isFirst() {
		return false
	}
	return v.entry.Gap == base.entry.Gap && v.entry.Comments == base.entry.Comments && v.entry.Foot == base.entry.Foot
}

func (v *version) isFirst() bool { return v != nil && v.position == 0 }

func (v *version) inFlow() bool {
	return v != nil && v.parent != nil && v.parent.entry.Node.Shape == syntax.Flow
}

// valuesDiffer reports whether both sides changed a value, each in its own way.
func valuesDiffer(v three[*version]) bool {
	return !v.ours.sameValue(v.base) && !v.theirs.sameValue(v.base) && !v.ours.sameValue(v.theirs)
}
