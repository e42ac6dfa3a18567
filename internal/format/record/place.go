package record

import (
	"cmp"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// A place is an entry of a document that an edit has reached.
type place struct {
	syntax.Place
	language syntax.Language
	before   *Value // what the entry meant before the edit; nil if it is new
}

// reach returns the place of f, and makes whatever is missing on the way.
func (d document) reach(f Field) (place, error) {
	p := place{
		Place:    syntax.Place{Entry: d.root, Root: d.root, Encoding: d.form.Encoding},
		language: d.language(),
		before:   d.record.Root,
	}
	for i, segment := range f {
		p.expand(segment)
		if fault, found := p.mismatch(f[:i], segment); found {
			return p, fault.At(d.path).In(f.String(), p.Entry.Line)
		}
		at := p.position(segment)
		if at < 0 {
			at = len(p.Entry.Node.Entries)
			if i == 0 && segment.Key == "id" {
				at = 0 // people look for a record's ID at the top
			}
			p.Entry.Insert(at, p.language.NewEntry(p.Place, segment.Key))
		}
		p = p.child(at, segment)
	}
	return p, nil
}

// expand makes the value at p a collection that is written out in place, so that
// next can be looked for in it. It may have been an alias of one, inherited, or
// nothing yet. Any other scalar stays as it is.
func (p place) expand(next Segment) {
	n := p.Entry.Node
	switch {
	case n.Shape == syntax.Block && len(n.Entries) == 0:
		// An empty file can become a map or a list.
		n.IsMap = !next.IsIndex
	case n.IsCollection():
	case p.before == nil || p.before.Kind == Null:
		kind := Map
		if next.IsIndex {
			kind = List
		}
		p.language.PutEmpty(p.Place, kind)
	case p.before.IsCollection():
		p.language.Put(p.Place, value.LiteralOf(p.before), true)
	}
}

// mismatch says why the value at p, which is the field at, can have no such segment.
func (p place) mismatch(at Field, segment Segment) (fault problem.Problem, found bool) {
	n := p.Entry.Node
	name := cmp.Or(at.String(), "the record")
	switch {
	case !n.IsCollection():
		return problem.New(problem.Usage, "%s is a single value, with nothing under it", name).Try("set or unset %s itself", name), true
	case n.IsMap && segment.IsIndex:
		return problem.New(problem.Usage, "%s is a map, not a list", name).Try("name one of its fields"), true
	case !n.IsMap && !segment.IsIndex:
		return problem.New(problem.Usage, "%s is a list, not a map", name).
			Try("name an item, as in %s", problem.Shell(at.Index(0).String())), true
	case segment.Index < 0 || segment.Index > len(n.Entries):
		return problem.New(problem.Usage, "%s has no item %d", name, segment.Index).
			Try("to add an item, set %s", problem.Shell(at.Index(len(n.Entries)).String())), true
	}
	return problem.Problem{}, false
}

// position returns where segment is written in the collection at p, or -1.
func (p place) position(segment Segment) int {
	n := p.Entry.Node
	if !segment.IsIndex {
		return n.Find(segment.Key)
	}
	if n.IsMap || segment.Index >= len(n.Entries) {
		return -1
	}
	return segment.Index
}

// child returns the place of the entry at a position, which segment names.
func (p place) child(at int, segment Segment) place {
	holder := p.Entry.Node
	p.Entry = holder.Entries[at]
	p.InFlow = holder.Shape == syntax.Flow
	p.before = p.before.Child(segment)
	return p
}
