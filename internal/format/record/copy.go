package record

import (
	"bytes"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/syntax"
	"github.com/stet-content/stet/internal/format/record/value"
)

// CopyField makes f in data what it is in from, as it is written there and at
// the place that it has there. If from lacks f, it is removed. Copying a field
// back undoes a Set or an Unset of it to the byte.
func CopyField(path content.Path, data, from []byte, f Field, limits content.Limits) ([]byte, error) {
	source, err := openForField(path, from, f, limits)
	if err != nil {
		return nil, err
	}
	d, err := openForField(path, data, f, limits)
	if err != nil {
		return nil, err
	}
	if d.isOneEditOf(source, data, from, f) {
		return from, nil
	}
	if d.isBody(f) {
		return d.withBody(source.record.Body)
	}
	f = withSoleHolders(f, d.record.Root, source.record.Root)
	want := source.record.Root.At(f)
	switch {
	case want == nil && d.record.Root.At(f) == nil:
		return data, nil
	case want == nil:
		return Unset(path, data, f, limits)
	}
	if out, ok := d.copyText(source, f); ok {
		return out, nil
	}
	// The source's text does not fit here, so only its value is copied.
	return Set(path, data, f, value.LiteralOf(want), limits)
}

// isOneEditOf reports whether data, which d was read from, is just from with f set
// or unset. Such an edit may have expanded an alias or shifted a list, which no
// copy of f would undo.
func (d document) isOneEditOf(source document, data, from []byte, f Field) bool {
	givesData := func(out []byte, err error) bool { return err == nil && bytes.Equal(out, data) }
	if source.record.Root.At(f) != nil && givesData(Unset(d.path, from, f, d.limits)) {
		return true
	}
	now := d.record.Root.At(f)
	var literal Literal
	switch {
	case d.isBody(f):
		literal = Text(d.record.Body)
	case now == nil:
		return false
	case now.Kind == String:
		literal = Text(now.Text)
	default:
		literal = value.LiteralOf(now)
	}
	return givesData(Set(d.path, from, f, literal, d.limits))
}

// withSoleHolders widens a field that is to be removed to the maps and lists
// that exist only to hold it.
func withSoleHolders(f Field, root, source *Value) Field {
	for len(f) > 1 && source.At(f) == nil && root.At(f) != nil {
		holder := f[:len(f)-1]
		inSource := source.At(holder)
		filledInSource := inSource != nil && inSource.Len() > 0
		if filledInSource || root.At(holder).Len() > 1 {
			break
		}
		f = holder
	}
	return f
}

// copyText puts the source's own text for f in d, and reports whether that gave f its value.
func (d document) copyText(source document, f Field) ([]byte, bool) {
	if d.language() != source.language() {
		return nil, false
	}
	holder, last := f[:len(f)-1], f[len(f)-1]
	from, err := source.reach(holder)
	if err != nil || from.position(last) < 0 {
		return nil, false
	}
	to, err := d.reach(holder)
	if err != nil {
		return nil, false
	}
	to.expand(last)
	if _, found := to.mismatch(nil, last); found {
		return nil, false
	}
	target := to.Entry.Node
	if target.Shape != from.Entry.Node.Shape {
		return nil, false
	}

	siblings, i := from.Entry.Node.Entries, from.position(last)
	if at := to.position(last); at >= 0 {
		// The lines around the entry are not part of the field, and stay.
		old := target.Entries[at]
		e := siblings[i].Moved(old.Indent)
		e.Gap = old.Gap
		e.Comments = old.Comments
		e.Foot = old.Foot
		target.Entries[at] = e
	} else {
		reinsert(target, siblings, i)
	}

	out, err := d.verified()
	if err != nil {
		return nil, false
	}
	// An alias in the copied text may mean something else here.
	again, err := Parse(d.path, out, d.limits)
	return out, err == nil && again.Root.At(f).Equal(source.record.Root.At(f))
}

// reinsert adds siblings[i] to n: in a map, after the nearest earlier sibling that n has.
func reinsert(n *syntax.Node, siblings []*syntax.Entry, i int) {
	at := len(n.Entries)
	if n.IsMap {
		at = 0
		for j := i - 1; j >= 0 && at == 0; j-- {
			at = n.Find(siblings[j].Key) + 1
		}
	}
	e := siblings[i]
	if at < len(n.Entries) && n.Shape == syntax.Block {
		next := n.Entries[at]
		e = e.Moved(next.Indent)
		// When a field is removed, the lines above it pass to the next one. Take them back.
		rest, passedOn := strings.CutPrefix(next.Gap+next.Comments, e.Gap+e.Comments)
		wereItsOwn := e.Comments != "" || rest == ""
		if passedOn && wereItsOwn {
			next.Gap, next.Comments = rest, ""
			if i+1 < len(siblings) && rest == "" && !syntax.HasComment(siblings[i+1].Gap) {
				next.Gap = siblings[i+1].Gap
			}
		}
	}
	n.Entries = slices.Insert(n.Entries, at, e)
}
