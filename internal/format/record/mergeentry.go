package record

import (
	"strings"

	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A merger builds one tree from three. It copies what it changes, so the
// result shares everything else with the sides.
type merger struct {
	*referee
	encoding      charset.Encoding
	rootsConflict bool
}

// A spot is where a merged entry will stand.
type spot struct {
	field  Field
	holder *version // the collection around it, in ours
	indent int
	inFlow bool
}

// fit returns a copy of v's entry that can stand at s.
func (s spot) fit(v *version) *syntax.Entry {
	if v == nil {
		return nil
	}
	e := v.entry.Moved(s.indent)
	switch {
	case v.inFlow() && !s.inFlow:
		e.LeaveFlow(v.parent.entry.Node.IsMap)
	case !v.inFlow() && s.inFlow:
		e.EnterFlow()
	}
	return e
}

// entry merges the versions of one entry, and returns nil if it is removed.
func (m *merger) entry(at spot, v three[*version]) *syntax.Entry {
	if v.ours == nil || v.theirs == nil {
		return m.oneSided(at, v)
	}
	if v.ours.untouched(v.base) && v.theirs.untouched(v.base) {
		return at.fit(v.ours)
	}
	fitted := each(v, at.fit)
	e := m.value(at, v, fitted)
	if e != nil {
		mergeSurroundings(e, at, v, fitted)
	}
	return e
}

// oneSided merges an entry that a side lacks: it was added, or else removed.
func (m *merger) oneSided(at spot, v three[*version]) *syntax.Entry {
	present := v.ours
	if present == nil {
		present = v.theirs
	}
	switch {
	case v.base == nil:
		return at.fit(present)
	case present.says(v.base):
		return nil
	}
	return m.conflict(at, v)
}

// value merges an entry from its head to the end of its value.
func (m *merger) value(at spot, v three[*version], fitted three[*syntax.Entry]) *syntax.Entry {
	switch {
	case v.theirs.spelledAs(v.base) || v.theirs.spelledAs(v.ours):
		return at.fit(v.ours)
	case v.ours.spelledAs(v.base):
		return at.fit(v.theirs)
	case sameSort(v):
		if e, ok := m.collection(at, v, fitted); ok {
			return e
		}
	case !disagree(v):
		return takeValue(at, v, fitted, newer(v, fitted))
	default:
		if e, ok := m.text(at, v, fitted); ok {
			return e
		}
	}
	return m.conflict(at, v)
}

// newer returns the side that changed a value, or failing that its spelling.
func newer(v three[*version], fitted three[*syntax.Entry]) Side {
	if !v.ours.says(v.theirs) {
		if v.ours.says(v.base) {
			return Theirs
		}
		return Ours
	}
	if base := fitted.base; base != nil && base.Node.Text == fitted.ours.Node.Text && base.Node.Lines == fitted.ours.Node.Lines {
		return Theirs
	}
	return Ours
}

// takeValue takes one side's value, with what the other did around it.
func takeValue(at spot, v three[*version], fitted three[*syntax.Entry], side Side) *syntax.Entry {
	e := at.fit(v.of(side))
	mergeHead(e, at, fitted)
	return e
}

// conflict notes that the sides disagree, and returns the entry that stands for now.
func (m *merger) conflict(at spot, v three[*version]) *syntax.Entry {
	if len(at.field) == 0 {
		m.rootsConflict = true
		return at.fit(v.ours)
	}
	values := each(v, (*version).meaning)
	choice := m.decide(Conflict{at.field.String(), line(v.ours, at.holder), values.base, values.ours, values.theirs})
	switch {
	case choice.Value != nil && v.ours != nil:
		return m.given(at, v.ours, *choice.Value)
	case choice.Value != nil:
		return m.given(at, v.theirs, *choice.Value)
	}
	return at.fit(v.of(choice.Take))
}

// given returns v's entry with another value.
func (m *merger) given(at spot, v *version, value Literal) *syntax.Entry {
	old := v.entry.Node
	escaped := old.Shape == syntax.Scalar && strings.Contains(old.Text, `\n`) // so its author wants it on one line
	p := place{entry: at.fit(v), inFlow: at.inFlow, encoding: m.encoding, mapOffset: 2, listOffset: 2}
	p.hold(value.node(p, escaped))
	return p.entry
}
