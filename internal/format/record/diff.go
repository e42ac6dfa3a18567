package record

import (
	"bytes"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/align"
)

// A FieldChange is one difference between two versions of a file. Old or New is
// nil where the field is absent. With Field "", they hold text: the whole file,
// or its comments.
type FieldChange struct {
	Field    string
	Line     int // in the new version; for a removal, in the old
	Old, New *Value
}

// Diff compares two versions of a file by field, and lists by item. A nil
// version has no fields. Where no field tells the difference, the one change
// holds both texts. Binary files have no changes.
func Diff(path content.Path, old, new []byte, limits content.Limits) []FieldChange {
	if bytes.Equal(old, new) {
		return nil
	}
	if hasFields(path, old, new) {
		before, errBefore := read(path, old, limits)
		after, errAfter := read(path, new, limits)
		if errBefore == nil && errAfter == nil {
			if changes := fileChanges(before, after); len(changes) > 0 {
				return changes
			}
		}
	}
	before, _, okBefore := asText(old)
	after, _, okAfter := asText(new)
	if !okBefore || !okAfter {
		return nil
	}
	return []FieldChange{{Line: 1, Old: wholeText(old, before), New: wholeText(new, after)}}
}

// hasFields reports whether versions of a file are compared by field.
func hasFields(path content.Path, versions ...[]byte) bool {
	return path.IsYAML() || slices.ContainsFunc(versions, func(data []byte) bool { return IsRecord(path, data) })
}

func wholeText(data []byte, text string) *Value {
	if data == nil {
		return nil
	}
	return &Value{Kind: String, Text: text, Line: 1}
}

func textValue(text string, line int) *Value {
	if text == "" {
		return nil
	}
	return &Value{Kind: String, Text: text, Line: line}
}

func (f *file) bodyValue() *Value {
	return textValue(f.record.Body, lineAt(f.text, len(f.text)-len(f.body)))
}

func fileChanges(before, after *file) []FieldChange {
	old, new := before.record.Root, after.record.Root
	if len(before.nodes) == 0 {
		old = &Value{Kind: new.Kind}
	} else if len(after.nodes) == 0 {
		new = &Value{Kind: old.Kind}
	}
	if old.Kind != new.Kind || !old.isCollection() || len(before.nodes) > 1 || len(after.nodes) > 1 {
		return nil
	}
	var c changes
	c.compare(nil, 1, old, new)
	if slices.ContainsFunc(c, func(change FieldChange) bool { return change.Field == "" }) {
		return nil // a top-level list was reordered
	}
	if was, now := before.bodyValue(), after.bodyValue(); !was.Equal(now) {
		c.add(Key(BodyField), firstOf(now, was).Line, was, now)
	}
	if was, now := before.comments(), after.comments(); len(c) > 0 && was != now {
		c.add(nil, 0, textValue(was, 0), textValue(now, 0))
	}
	return c
}

func firstOf(a, b *Value) *Value {
	if a != nil {
		return a
	}
	return b
}

// comments returns the file's comments, one to a line.
func (f *file) comments() string {
	if !strings.Contains(f.yaml, "#") {
		return ""
	}
	d, err := f.layOut()
	if err != nil {
		return f.yaml
	}
	return strings.Join(append(d.root.AllComments(), ""), "\n")
}

type changes []FieldChange

func (c *changes) add(at Field, line int, old, new *Value) {
	*c = append(*c, FieldChange{at.String(), line, old, new})
}

func (c *changes) compare(at Field, line int, old, new *Value) {
	switch {
	case old.Equal(new):
	case old == nil || new == nil || old.Kind != new.Kind || !old.isCollection():
		c.add(at, line, old, new)
	case old.Kind == List:
		c.compareItems(at, line, old, new)
	default:
		was, now := old.byKey(), new.byKey()
		for _, p := range new.Pairs {
			c.compare(at.key(p.Key), p.Line, was[p.Key].Value, p.Value)
		}
		for _, p := range old.Pairs {
			if _, kept := now[p.Key]; !kept {
				c.add(at.key(p.Key), p.Line, p.Value, nil)
			}
		}
	}
}

func (c *changes) compareItems(at Field, line int, old, new *Value) {
	id := identify(old.Items, new.Items)
	m := align.Pair(id.names(old.Items), id.names(new.Items))
	if m.Moved {
		c.add(at, line, old, new)
		return
	}
	m.PairEdits(func(i, j int) bool { return id.edited(old.Items[i], new.Items[j]) })
	replaces := map[int]int{}
	for _, s := range m.Slots {
		for n, i := range s.Removed {
			if item := old.Items[i]; len(s.Added) == len(s.Removed) && !item.isCollection() {
				replaces[s.Added[n]] = i
			} else {
				c.add(at.index(i), item.Line, item, nil)
			}
		}
	}
	for j, item := range new.Items {
		i, replaced := replaces[j]
		if !replaced {
			i = m.Old[j]
		}
		c.compare(at.index(j), item.Line, old.step(Step{Index: i, IsIndex: true}), item)
	}
}
