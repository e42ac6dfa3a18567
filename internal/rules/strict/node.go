// Package strict reads settings from YAML, where an unknown key or a value of
// the wrong kind is a fault. Reading carries on past a fault with a default, so
// that one pass finds them all.
package strict

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
)

// A Node is a place in a file, which may hold no value.
type Node struct {
	value      *record.Value
	field      record.Field
	line       int
	file       content.Path
	faults     *problem.List // shared by all the nodes of a file
	notUnicode bool          // the encoding is unknown, so what is not ASCII is a guess
}

// Parse returns the root of a YAML file.
func Parse(file content.Path, data []byte) (Node, error) {
	// The name is fixed because record.Parse picks the syntax by extension.
	parsed, err := record.Parse("settings.yaml", data, content.DefaultLimits())
	if err != nil {
		var faults problem.List
		for _, p := range problem.From(err) {
			faults.Add(p.At(file))
		}
		return Node{}, faults
	}
	root := Wrap(file, nil, parsed.Root)
	root.notUnicode = len(parsed.Warnings) > 0 // a record has no other warning
	if parsed.Documents > 1 {
		root.Fault("remove the --- line between them", "the file has %d YAML documents, and must have one", parsed.Documents)
	}
	return root, nil
}

// Wrap returns the node for a value that stands at field in file.
func Wrap(file content.Path, field record.Field, v *record.Value) Node {
	n := Node{value: v, field: field, line: 1, file: file, faults: new(problem.List)}
	if v != nil {
		n.line = max(v.Line, 1)
	}
	return n
}

func (n Node) child(segment record.Segment, v *record.Value, line int) Node {
	n.value = v
	n.field = append(slices.Clip(n.field), segment) // clipped, so that siblings share no memory
	n.line = line
	return n
}

// Present reports whether anything is written at n, even a null.
func (n Node) Present() bool { return n.value != nil }

// Is reports whether n holds a value of the given kind.
func (n Node) Is(kind record.Kind) bool { return n.value != nil && n.value.Kind == kind }

// Line returns n's line, or its parent's if n is not present.
func (n Node) Line() int { return n.line }

// Fault records what is wrong at n, and how to mend it.
func (n Node) Fault(hint, format string, args ...any) {
	n.Report(problem.New(problem.Invalid, format, args...).Try("%s", hint))
}

// Report records p as a fault at n.
func (n Node) Report(p problem.Problem) {
	n.faults.Add(p.At(n.file).In(n.field.String(), n.line))
}

// Faults returns all that has been recorded in n's file.
func (n Node) Faults() problem.List { return *n.faults }

// Required records a fault if n is not present, with an example of its value.
func (n Node) Required(example string) Node {
	if !n.Present() {
		key := n.field[len(n.field)-1].Key
		n.Fault("add it, as in "+key+": "+example, "the key %q is missing", key)
	}
	return n
}

// mismatch records that n holds another kind of value than want.
func (n Node) mismatch(want, hint string) {
	got := "empty"
	switch n.value.Kind {
	case record.List:
		got = "a list"
	case record.Map:
		got = "a map"
	case record.Bool:
		got = "true or false"
	case record.Number:
		got = "a number"
	case record.String:
		got = "text"
	}
	n.Fault(hint, "the value must be %s, but is %s", want, got)
}
