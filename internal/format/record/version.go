package record

import (
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/format/record/align"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A version is one entry as the base or a side has it. It is nil where the
// entry is absent.
type version struct {
	entry *syntax.Entry
	// value is what the entry says in its own words. Sides are compared by it, so
	// that a change to an anchor is not also a change to each of its aliases.
	value    *Value
	parent   *version
	position int
	resolved *Value // set for the root only; see meaning
}

func rootVersion(d document) *version {
	if len(d.nodes) == 0 {
		return &version{entry: d.root, value: d.record.Root, resolved: d.record.Root}
	}
	value := written(d.root.Node)
	if strings.Contains(d.yaml, "!") {
		addTags(value, d.root.Node)
	}
	return &version{entry: d.root, value: value, resolved: d.record.Root}
}

// addTags makes a tag such as !Ref count as part of its value.
func addTags(v *Value, n *syntax.Node) {
	if n.Origin.Style&yaml.TaggedStyle != 0 {
		v.tag = n.Origin.Tag
	}
	for i, e := range n.Entries {
		addTags(v.child(i), e.Node)
	}
}

func (v *Value) child(i int) *Value {
	if v.Kind == Map {
		return v.Pairs[i].Value
	}
	return v.Items[i]
}

func (v *version) child(i int) *version {
	if i == align.None {
		return nil
	}
	return &version{entry: v.entry.Node.Entries[i], value: v.value.child(i), parent: v, position: i}
}

func children(v three[*version], r align.Row) three[*version] {
	return three[*version]{v.base.child(r.Base), v.ours.child(r.Ours), v.theirs.child(r.Theirs)}
}

func (v *version) entries() []*syntax.Entry {
	if v == nil {
		return nil
	}
	return v.entry.Node.Entries
}

func (v *version) written() *Value {
	if v == nil {
		return nil
	}
	return v.value
}

// meaning returns the value with its aliases resolved, as people should see it.
func (v *version) meaning() *Value {
	if v == nil {
		return nil
	}
	if v.parent == nil {
		return v.resolved
	}
	holder := v.parent.meaning()
	if holder.Kind == List || v.position < len(holder.Pairs) && holder.Pairs[v.position].Key == v.entry.Key {
		return holder.child(v.position)
	}
	return firstOf(holder.Get(v.entry.Key), v.value)
}

func (v *version) says(w *version) bool { return v.written().Equal(w.written()) }

// spelledAs reports whether two entries are the same to the byte, from head to end.
func (v *version) spelledAs(w *version) bool {
	return v != nil && w != nil && v.entry.Source != "" && v.entry.Source == w.entry.Source &&
		v.entry.Indent == w.entry.Indent && v.inFlow() == w.inFlow()
}

// untouched reports whether what stands around an entry is as in the base, too.
func (v *version) untouched(base *version) bool {
	return v.spelledAs(base) && (v.position == 0) == (base.position == 0) &&
		v.entry.Gap == base.entry.Gap && v.entry.Comments == base.entry.Comments && v.entry.Foot == base.entry.Foot
}

func (v *version) inFlow() bool { return v.parent != nil && v.parent.entry.Node.Shape == syntax.Flow }

// line returns the line of the entry in ours, or of what would hold it.
func line(v, holder *version) int {
	if v == nil {
		v = holder
	}
	return v.entry.Line
}

// disagree reports whether both sides changed a value, each in its own way.
func disagree(v three[*version]) bool {
	return !v.ours.says(v.base) && !v.theirs.says(v.base) && !v.ours.says(v.theirs)
}
