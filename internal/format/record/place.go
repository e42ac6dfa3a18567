package record

import (
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A place is an entry of a document, with what an edit must know of its surroundings.
type place struct {
	entry    *syntax.Entry
	value    *Value // what it meant before the edit; nil if it is new
	inFlow   bool
	encoding charset.Encoding
	// How far the document indents a map and a list below a key.
	mapOffset, listOffset int
}

func (d document) top() place {
	p := place{entry: d.root, value: d.record.Root, encoding: d.form.Encoding}
	p.mapOffset, p.listOffset = syntax.Offsets(d.root)
	return p
}

// reach returns the place of f, and makes whatever is missing on the way.
func (d document) reach(f Field) (place, error) {
	p := d.top()
	for i, step := range f {
		p.unfold(step)
		if fault, bad := p.misfit(f[:i], step); bad {
			return p, fault.At(d.path).In(f.String(), p.entry.Line)
		}
		at := p.position(step)
		if at < 0 {
			at = p.add(step, i == 0 && step.Key == "id")
		}
		p = p.child(at, step)
	}
	return p, nil
}

// unfold makes the value at p a collection that is written out in place, if it
// is an alias of one, inherited, or nothing yet.
func (p place) unfold(next Step) {
	n := p.entry.Node
	switch {
	case n.Shape == syntax.Block && len(n.Entries) == 0:
		n.IsMap = !next.IsIndex
	case n.IsCollection():
	case p.value == nil || p.value.Kind == Null:
		made := &syntax.Node{Shape: syntax.Block, IsMap: !next.IsIndex}
		if p.inFlow {
			made.Shape = syntax.Flow
		}
		p.hold(made)
	case p.value.isCollection():
		p.hold(flowNode(p.value))
	}
}

func (p place) misfit(at Field, step Step) (problem.Problem, bool) {
	n, name := p.entry.Node, at.String()
	if name == "" {
		name = "the record"
	}
	switch {
	case !n.IsCollection():
		return problem.New(problem.Usage, "%s is a single value, with nothing under it", name).Try("set or unset %s itself", name), true
	case n.IsMap && step.IsIndex:
		return problem.New(problem.Usage, "%s is a map, not a list", name).Try("name one of its fields"), true
	case !n.IsMap && !step.IsIndex:
		return problem.New(problem.Usage, "%s is a list, not a map", name).Try("name an item, as in %s", problem.Shell(at.index(0).String())), true
	case step.Index < 0 || step.Index > len(n.Entries):
		return problem.New(problem.Usage, "%s has no item %d", name, step.Index).
			Try("to add an item, set %s", problem.Shell(at.index(len(n.Entries)).String())), true
	}
	return problem.Problem{}, false
}

// position returns where step is written in the collection at p, or -1.
func (p place) position(step Step) int {
	n := p.entry.Node
	if !step.IsIndex {
		return n.Find(step.Key)
	}
	if n.IsMap || step.Index >= len(n.Entries) {
		return -1
	}
	return step.Index
}

func (p place) add(step Step, first bool) int {
	n, head := p.entry.Node, ""
	at := len(n.Entries)
	if first {
		at = 0
	}
	switch {
	case n.IsMap && n.Shape == syntax.Flow:
		head = keyHead(step.Key, spelling{inFlow: true, encoding: p.encoding}, " ")
	case n.IsMap:
		head = keyHead(step.Key, spelling{encoding: p.encoding}, "\n"+syntax.Spaces(p.entry.Indent))
	case n.Shape == syntax.Block:
		head = "-"
	}
	p.entry.Insert(at, step.Key, head)
	return at
}

func (p place) child(at int, step Step) place {
	n := p.entry.Node
	p.entry, p.value, p.inFlow = n.Entries[at], p.value.step(step), n.Shape == syntax.Flow
	return p
}

// hold puts n at p. An anchor stays, so that its aliases follow the new value.
func (p place) hold(n *syntax.Node) {
	if old := p.entry.Node.Origin; old != nil && old.Anchor != "" {
		n.Props = "&" + old.Anchor + " " + n.Props
	}
	if n.Shape == syntax.Block {
		if n.Offset = p.listOffset; n.IsMap {
			n.Offset = p.mapOffset
		}
	}
	p.entry.Hold(n)
}

func (p place) spelling() spelling {
	s := spelling{inFlow: p.inFlow, encoding: p.encoding}
	if old := p.entry.Node.Origin; old != nil && old.Kind == yaml.ScalarNode {
		s.prefer = old.Style
	}
	return s
}

// textColumn returns how far block text is indented at p.
func (p place) textColumn() int {
	if column, ok := textColumn(p.entry.Node); ok {
		return column
	}
	return p.entry.Indent + max(p.mapOffset, 2)
}

func textColumn(n *syntax.Node) (int, bool) {
	for line := range strings.Lines(n.Lines) {
		if strings.TrimSpace(line) != "" {
			return syntax.Indentation(line), true
		}
	}
	return 0, false
}

// asWritten lays out YAML source for p, or returns nil if it cannot stand there as it is.
func (p place) asWritten(source string) *syntax.Node {
	d, err := openDocument("", []byte(source), unlimited)
	if err != nil || len(anchors(d.root)) > 0 {
		return nil
	}
	n := d.root.Node
	if n.Shape == syntax.BlockText || n.Shape == syntax.Block && p.inFlow || strings.Contains(n.Text, "\n") {
		return nil
	}
	if n.Shape == syntax.Block && len(n.Entries) > 0 && !strings.Contains(d.root.Comments, "---") {
		n.Entries[0].Comments = syntax.Shift(d.root.Comments, 0, n.Entries[0].Indent)
	}
	return d.root.Moved(p.entry.Indent).Node
}

// anchors counts the uses of each anchor name under e.
func anchors(e *syntax.Entry) map[string]int {
	names := map[string]int{}
	e.Walk(func(e *syntax.Entry) {
		for word := range strings.FieldsSeq(e.Node.Props) {
			if word[0] == '&' {
				names[word]++
			}
		}
	})
	return names
}
