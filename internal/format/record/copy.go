package record

import (
	"bytes"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// CopyField makes f in data what it is in from, as it is written there and at
// the place that it has there. If from lacks f, it is removed. Copying a field
// back undoes a Set or an Unset of it to the byte.
func CopyField(path content.Path, data, from []byte, f Field, limits content.Limits) ([]byte, error) {
	source, err := openField(path, from, f, limits)
	if err != nil {
		return nil, err
	}
	d, err := openField(path, data, f, limits)
	if err != nil {
		return nil, err
	}
	if d.undoneBy(source, data, from, f) {
		return from, nil
	}
	if d.namesBody(f) {
		return d.withBody(source.record.Body)
	}
	f = madeFor(f, d.record.Root, source.record.Root)
	want := source.record.Root.At(f)
	switch {
	case want == nil && d.record.Root.At(f) == nil:
		return data, nil
	case want == nil:
		return Unset(path, data, f, limits)
	}
	if out, ok := d.transplant(source, f); ok {
		return out, nil
	}
	return Set(path, data, f, Literal{string(want.appendFlow(nil)), want}, limits)
}

// undoneBy reports whether data is just from with f set or unset. Such an edit
// may have expanded an alias or shifted a list, which no copy of f would undo.
func (d document) undoneBy(source document, data, from []byte, f Field) bool {
	gives := func(out []byte, err error) bool { return err == nil && bytes.Equal(out, data) }
	now := d.record.Root.At(f)
	if d.namesBody(f) {
		now = &Value{Kind: String, Text: d.record.Body}
	}
	switch {
	case source.record.Root.At(f) != nil && gives(Unset(d.path, from, f, d.limits)):
		return true
	case now == nil:
		return false
	case now.Kind == String:
		return gives(Set(d.path, from, f, Text(now.Text), d.limits))
	}
	return gives(Set(d.path, from, f, Literal{string(now.appendFlow(nil)), now}, d.limits))
}

// madeFor widens f to the maps and lists that exist only to hold it.
func madeFor(f Field, root, source *Value) Field {
	for len(f) > 1 && source.At(f) == nil && root.At(f) != nil {
		holder, was := root.At(f[:len(f)-1]), source.At(f[:len(f)-1])
		if len(holder.Pairs)+len(holder.Items) > 1 || was != nil && len(was.Pairs)+len(was.Items) > 0 {
			break
		}
		f = f[:len(f)-1]
	}
	return f
}

// transplant puts the source's own text for f in d.
func (d document) transplant(source document, f Field) ([]byte, bool) {
	last := f[len(f)-1]
	from, err := source.reach(f[:len(f)-1])
	if err != nil || from.position(last) < 0 {
		return nil, false
	}
	to, err := d.reach(f[:len(f)-1])
	if err != nil {
		return nil, false
	}
	to.unfold(last)
	if _, bad := to.misfit(nil, last); bad || to.entry.Node.Shape != from.entry.Node.Shape {
		return nil, false
	}
	n, siblings, i := to.entry.Node, from.entry.Node.Entries, from.position(last)
	if at := to.position(last); at >= 0 {
		old := n.Entries[at]
		e := siblings[i].Moved(old.Indent)
		e.Gap, e.Comments, e.Foot = old.Gap, old.Comments, old.Foot
		n.Entries[at] = e
	} else {
		restore(n, siblings, i)
	}
	out, err := d.verified()
	if err != nil {
		return nil, false
	}
	again, err := Parse(d.path, out, d.limits)
	return out, err == nil && again.Root.At(f).Equal(source.record.Root.At(f))
}

// restore adds siblings[i] to n, after the nearest earlier sibling that n has.
func restore(n *syntax.Node, siblings []*syntax.Entry, i int) {
	at := len(n.Entries)
	if n.IsMap {
		at = 0
		for j := i - 1; j >= 0 && at == 0; j-- {
			at = n.Find(siblings[j].Key) + 1
		}
	}
	e := siblings[i]
	if at < len(n.Entries) && n.Shape == syntax.Block {
		// The lines above a removed field pass to the next one. Take them back.
		next := n.Entries[at]
		e = e.Moved(next.Indent)
		if rest, ok := strings.CutPrefix(next.Gap+next.Comments, e.Gap+e.Comments); ok && (e.Comments != "" || rest == "") {
			next.Gap, next.Comments = rest, ""
			if i+1 < len(siblings) && rest == "" && !syntax.HasComment(siblings[i+1].Gap) {
				next.Gap = siblings[i+1].Gap
			}
		}
	}
	n.Entries = slices.Insert(n.Entries, at, e)
}
