package record

import (
	"cmp"
	"strings"

	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A merger builds one tree from three. It copies what it changes, so the
// result shares everything else with the sides.
//
// Its methods take an entry in two forms: v, as each version has it, and placed,
// a copy of each that is already indented and shaped for its new location.
type merger struct {
	*conflictResolver
	language      syntax.Language
	blocks        syntax.BlockLanguage // nil for a language whose trees never need it
	encoding      charset.Encoding
	rootsConflict bool
}

func newMerger(r *conflictResolver, language syntax.Language, encoding charset.Encoding) *merger {
	blocks, _ := language.(syntax.BlockLanguage)
	return &merger{conflictResolver: r, language: language, blocks: blocks, encoding: encoding}
}

// A location is where a merged entry will stand.
type location struct {
	field  Field
	holder *version // the collection around it, in ours
	indent int
	inFlow bool
}

// place returns a copy of v's entry that can stand at a location.
func (m *merger) place(at location, v *version) *syntax.Entry {
	if v == nil {
		return nil
	}
	e := v.entry.Moved(at.indent)
	switch {
	case v.inFlow() && !at.inFlow:
		m.blocks.LeaveFlow(e, v.parent.entry.Node.IsMap)
	case !v.inFlow() && at.inFlow:
		m.blocks.EnterFlow(e)
	}
	return e
}

// mergeEntry merges the versions of one entry, and returns nil if it is removed.
func (m *merger) mergeEntry(at location, v three[*version]) *syntax.Entry {
	if v.ours == nil || v.theirs == nil {
		return m.mergeOneSided(at, v)
	}
	if v.ours.untouched(v.base) && v.theirs.untouched(v.base) {
		return m.place(at, v.ours)
	}
	placed := three[*syntax.Entry]{m.place(at, v.base), m.place(at, v.ours), m.place(at, v.theirs)}
	e := m.mergeValue(at, v, placed)
	if e != nil {
		mergeSurroundings(e, at, v, placed)
	}
	return e
}

// mergeOneSided merges an entry that only one side has.
func (m *merger) mergeOneSided(at location, v three[*version]) *syntax.Entry {
	present := cmp.Or(v.ours, v.theirs)
	switch {
	case v.base == nil: // that side added it
		return m.place(at, present)
	case present.sameValue(v.base): // the other side removed it
		return nil
	}
	return m.conflict(at, v) // one side edited what the other removed
}

// mergeValue merges an entry that both sides have, from its head to the end of its value.
func (m *merger) mergeValue(at location, v three[*version], placed three[*syntax.Entry]) *syntax.Entry {
	switch {
	case v.theirs.sameText(v.base) || v.theirs.sameText(v.ours):
		return m.place(at, v.ours)
	case v.ours.sameText(v.base):
		return m.place(at, v.theirs)
	case areLikeCollections(v):
		if e, ok := m.mergeCollection(at, v, placed); ok {
			return e
		}
	case !valuesDiffer(v):
		return m.takeValue(at, v, placed, changedSide(v, placed))
	default:
		if side, ok := m.newerSide(at.field, v); ok {
			return m.takeValue(at, v, placed, side)
		}
		if e, ok := m.mergeString(at, v, placed); ok {
			return e
		}
	}
	return m.conflict(at, v)
}

// changedSide returns the side that changed a value, or failing that its spelling.
func changedSide(v three[*version], placed three[*syntax.Entry]) Side {
	if !v.ours.sameValue(v.theirs) {
		if v.ours.sameValue(v.base) {
			return Theirs
		}
		return Ours
	}
	if placed.base == nil {
		return Ours
	}
	base, ours := placed.base.Node, placed.ours.Node
	if ours.Text == base.Text && ours.Lines == base.Lines {
		return Theirs
	}
	return Ours
}

// takeValue takes one side's value, with what the other did on the same line.
func (m *merger) takeValue(at location, v three[*version], placed three[*syntax.Entry], side Side) *syntax.Entry {
	e := m.place(at, v.of(side))
	m.mergeHead(e, at, placed)
	return e
}

// conflict notes that the sides disagree, and returns the entry that stands for now.
func (m *merger) conflict(at location, v three[*version]) *syntax.Entry {
	if len(at.field) == 0 {
		m.rootsConflict = true
		return m.place(at, v.ours)
	}
	line := cmp.Or(v.ours, at.holder).entry.Line
	choice := m.decide(newConflict(at.field.String(), line, each(v, (*version).resolved)))
	if choice.Value != nil {
		return m.withValue(at, cmp.Or(v.ours, v.theirs), *choice.Value)
	}
	return m.place(at, v.of(choice.Take))
}

// withValue returns v's entry with another value.
func (m *merger) withValue(at location, v *version, literal Literal) *syntax.Entry {
	old := v.entry.Node
	// Whoever wrote a line end as an escape wants the string on one line.
	oneLine := old.Shape == syntax.Scalar && strings.Contains(old.Text, `\n`)
	e := m.place(at, v)
	m.language.Put(syntax.Place{Entry: e, InFlow: at.inFlow, Encoding: m.encoding}, literal, oneLine)
	return e
}
