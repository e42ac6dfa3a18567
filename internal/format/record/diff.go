package record

import (
	"bytes"
	"cmp"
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

// Diff compares two versions of a record by field, and lists by item. A nil
// version has no fields. Where no field tells the difference, the one change
// holds both texts. Binary files have no changes.
func Diff(path content.Path, old, new []byte, limits content.Limits) []FieldChange {
	if bytes.Equal(old, new) {
		return nil
	}
	if formatByExtension(path) != nil {
		before, errBefore := readFile(path, old, limits)
		after, errAfter := readFile(path, new, limits)
		if errBefore == nil && errAfter == nil {
			if changes := fieldChanges(before, after); len(changes) > 0 {
				return changes
			}
		}
	}
	return DiffText(old, new)
}

// DiffText compares two versions of an asset. The one change holds both texts,
// and binary files have none.
func DiffText(old, new []byte) []FieldChange {
	if bytes.Equal(old, new) {
		return nil
	}
	before, _, okBefore := asText(old)
	after, _, okAfter := asText(new)
	if !okBefore || !okAfter {
		return nil
	}
	return []FieldChange{{Line: 1, Old: wholeText(old, before), New: wholeText(new, after)}}
}

// wholeText returns the decoded text of a file as a value, or nil if there is no file.
func wholeText(data []byte, text string) *Value {
	if data == nil {
		return nil
	}
	return &Value{Kind: String, Text: text, Line: 1}
}

// textValue returns text as a value, or nil if it is empty.
func textValue(text string, line int) *Value {
	if text == "" {
		return nil
	}
	return &Value{Kind: String, Text: text, Line: line}
}

// fieldChanges returns nothing if fields cannot show how the two files differ.
func fieldChanges(before, after *file) []FieldChange {
	if before.parsed.Documents > 1 || after.parsed.Documents > 1 {
		return nil
	}
	old, new := before.record.Root, after.record.Root
	// An empty file is as much an empty list as an empty map.
	if before.parsed.Documents == 0 {
		old = &Value{Kind: new.Kind}
	} else if after.parsed.Documents == 0 {
		new = &Value{Kind: old.Kind}
	}
	if old.Kind != new.Kind || !old.IsCollection() {
		return nil
	}

	var changes changeList
	changes.compare(nil, 1, old, new)
	if slices.ContainsFunc(changes, func(c FieldChange) bool { return c.Field == "" }) {
		return nil // a top-level list was reordered
	}
	oldBody, newBody := before.bodyValue(), after.bodyValue()
	if !oldBody.Equal(newBody) {
		changes.add(Key(BodyField), cmp.Or(newBody, oldBody).Line, oldBody, newBody)
	}
	if len(changes) == 0 {
		return nil // the whole text shows a change to comments or layout best
	}
	oldComments, newComments := before.comments(), after.comments()
	if oldComments != newComments {
		changes.add(nil, 0, textValue(oldComments, 0), textValue(newComments, 0))
	}
	return changes
}

// comments returns the comments among the file's fields, one to a line.
func (f *file) comments() string {
	if !f.language().MayHaveComments(f.sections.Fields) {
		return "" // which saves building the tree
	}
	d, err := f.scan()
	if err != nil {
		return f.sections.Fields // so that no change to a comment goes unseen
	}
	return strings.Join(append(d.root.AllComments(), ""), "\n")
}

type changeList []FieldChange

func (c *changeList) add(at Field, line int, old, new *Value) {
	*c = append(*c, FieldChange{at.String(), line, old, new})
}

// compare adds the differences between two versions of the field at.
func (c *changeList) compare(at Field, line int, old, new *Value) {
	switch {
	case old.Equal(new):
	case old == nil || new == nil || old.Kind != new.Kind || !old.IsCollection():
		c.add(at, line, old, new)
	case old.Kind == List:
		c.compareLists(at, line, old, new)
	default:
		c.compareMaps(at, old, new)
	}
}

func (c *changeList) compareMaps(at Field, old, new *Value) {
	oldPairs, newPairs := old.PairsByKey(), new.PairsByKey()
	for _, p := range new.Pairs {
		c.compare(at.Key(p.Key), p.Line, oldPairs[p.Key].Value, p.Value)
	}
	for _, p := range old.Pairs {
		if _, kept := newPairs[p.Key]; !kept {
			c.add(at.Key(p.Key), p.Line, p.Value, nil)
		}
	}
}

func (c *changeList) compareLists(at Field, line int, old, new *Value) {
	id := identify(old.Items, new.Items)
	match := align.Pair(id.names(old.Items), id.names(new.Items))
	if match.Moved {
		c.add(at, line, old, new) // no change to one item would show the new order
		return
	}
	id.pairEdits(match, old.Items, new.Items)

	// Where as many items came as went, a scalar is shown as replaced, not as removed.
	replaces := map[int]int{}
	for _, slot := range match.Slots {
		oneForOne := len(slot.Added) == len(slot.Removed)
		for n, i := range slot.Removed {
			item := old.Items[i]
			if oneForOne && !item.IsCollection() {
				replaces[slot.Added[n]] = i
			} else {
				c.add(at.Index(i), item.Line, item, nil)
			}
		}
	}
	for j, item := range new.Items {
		i, replaced := replaces[j]
		if !replaced {
			i = match.Old[j]
		}
		c.compare(at.Index(j), item.Line, old.Child(Segment{Index: i, IsIndex: true}), item)
	}
}
