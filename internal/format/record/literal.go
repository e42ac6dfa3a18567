package record

import (
	"strings"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// A Literal is a value to be written. The zero Literal is empty text.
type Literal struct {
	text  string // the text itself, or the YAML that value was read from
	value *Value // nil for text
}

// Text returns s as a string. It is quoted wherever YAML 1.1 or 1.2 would
// retype or alter it, and several lines become block text where that is exact.
func Text(s string) Literal { return Literal{text: s} }

// YAML returns the value that source spells. Empty source is null.
func YAML(source string) (Literal, error) {
	limits := unlimited // the record that it goes into is held to its site's
	limits.Aliases = content.DefaultLimits().Aliases + int64(len(source))
	f, err := read("", []byte(source), limits)
	switch {
	case err != nil:
		return Literal{}, err
	case len(f.nodes) > 1:
		return Literal{}, invalid(f.nodes[1].Line, "a value cannot hold several YAML documents").Try("remove the --- line")
	case len(f.nodes) == 0:
		return Literal{"null", &Value{Kind: Null}}, nil
	}
	return Literal{source, f.record.Root}, nil
}

// Value returns what l means.
func (l Literal) Value() *Value {
	if l.value == nil {
		return &Value{Kind: String, Text: l.text}
	}
	return l.value
}

// An Assignment gives a field a value.
type Assignment struct {
	Field Field
	Value Literal
}

// ParseAssignment reads FIELD=TEXT or FIELD:=YAML.
func ParseAssignment(arg string) (Assignment, error) {
	f, rest, _ := cutField(arg, "=")
	if text, ok := strings.CutPrefix(rest, "="); ok {
		return Assignment{f, Text(text)}, nil
	}
	source, ok := strings.CutPrefix(rest, ":=")
	if !ok {
		return Assignment{}, problem.New(problem.Usage, "%q is not FIELD=TEXT or FIELD:=YAML", arg).Try(fieldHint + ", then = and its value")
	}
	value, err := YAML(source)
	if err != nil {
		return Assignment{}, problem.New(problem.Usage, "%s", problem.From(err)[0].Message).In(f.String(), 0).
			Try("to set it as text, write %s", problem.Shell(f.String()+"="+source))
	}
	return Assignment{f, value}, nil
}

func (l Literal) check() error {
	if !utf8.ValidString(l.text) && l.value == nil {
		return invalid(0, "the text is not valid UTF-8").Try("convert it to UTF-8")
	}
	return nil
}

// node writes l as the value of the entry at p. If plainly is set, it uses the
// one-line form that is safe anywhere.
func (l Literal) node(p place, plainly bool) *syntax.Node {
	v, s := l.Value(), p.spelling()
	if !plainly && l.value != nil {
		if n := p.asWritten(l.text); n != nil {
			return n
		}
	}
	if v.Kind == String {
		s.inFlow = s.inFlow || plainly
		return s.node(v.Text, p.textColumn())
	}
	return flowNode(v)
}

// flowNode writes v on one line.
func flowNode(v *Value) *syntax.Node {
	text := string(v.appendFlow(nil)) + "\n"
	if nodes, _ := parseYAML(text, content.DefaultLimits()); len(nodes) == 1 {
		if root, ok := syntax.Scan(text, nodes[0]); ok {
			return root.Node
		}
	}
	return Text(v.String()).node(place{entry: &syntax.Entry{Node: syntax.Blank()}}, true)
}
