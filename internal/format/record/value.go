package record

import (
	"strconv"
	"strings"
)

// A Kind is a value's type in the YAML 1.2 core schema. Dates are strings.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Bool
	Number
	String
	List
	Map
	alias // only in values as they are written; see written
)

// A Value is part of a record, with aliases and << merges resolved. Aliases
// share their anchor's Value, so treat it as read-only.
type Value struct {
	Kind  Kind
	Text  string // a scalar's value, never retyped: 1.10 stays "1.10"
	Line  int
	Pairs []Pair
	Items []*Value
	tag   string // only in a merge; see addTags
}

// A Pair is one field of a map.
type Pair struct {
	Key   string
	Line  int
	Value *Value
}

// Found is a scalar and the exact field that holds it.
type Found struct {
	Field Field
	Value *Value
}

// Get returns the value of a map's field, or nil.
func (v *Value) Get(key string) *Value {
	if v == nil {
		return nil
	}
	for _, p := range v.Pairs {
		if p.Key == key {
			return p.Value
		}
	}
	return nil
}

// At returns the value at f, or nil.
func (v *Value) At(f Field) *Value {
	for _, step := range f {
		v = v.step(step)
	}
	return v
}

func (v *Value) step(s Step) *Value {
	if !s.IsIndex {
		return v.Get(s.Key)
	}
	if v == nil || s.Index < 0 || s.Index >= len(v.Items) {
		return nil
	}
	return v.Items[s.Index]
}

// Collect returns every scalar at f that is not null. It walks through lists
// at any step and at the end.
func (v *Value) Collect(f Field) []Found { return v.collect(nil, nil, f) }

func (v *Value) collect(found []Found, at, rest Field) []Found {
	switch {
	case v == nil || v.Kind == Null:
	case v.Kind == List && (len(rest) == 0 || !rest[0].IsIndex):
		for i, item := range v.Items {
			found = item.collect(found, at.index(i), rest)
		}
	case len(rest) > 0:
		return v.step(rest[0]).collect(found, at.with(rest[0]), rest[1:])
	case v.Kind != Map:
		return append(found, Found{at, v})
	}
	return found
}

// Equal reports whether v and w mean the same, key order aside. 1 is not "1".
func (v *Value) Equal(w *Value) bool {
	if v == nil || w == nil || v == w {
		return v == w
	}
	if v.Kind != w.Kind || v.tag != w.tag || len(v.Items) != len(w.Items) || len(v.Pairs) != len(w.Pairs) {
		return false
	}
	for i, item := range v.Items {
		if !item.Equal(w.Items[i]) {
			return false
		}
	}
	var byKey map[string]Pair
	for i, p := range v.Pairs {
		other := w.Pairs[i]
		if other.Key != p.Key {
			if byKey == nil {
				byKey = w.byKey()
			}
			other = byKey[p.Key]
		}
		if !p.Value.Equal(other.Value) {
			return false
		}
	}
	return v.meaning() == w.meaning()
}

// meaning is a scalar's text, less the spellings that make no difference.
func (v *Value) meaning() string {
	switch v.Kind {
	case Null:
		return ""
	case Bool:
		return strings.ToLower(v.Text)
	}
	return v.Text
}

func (v *Value) byKey() map[string]Pair {
	pairs := make(map[string]Pair, len(v.Pairs))
	for _, p := range v.Pairs {
		pairs[p.Key] = p
	}
	return pairs
}

func (v *Value) isCollection() bool { return v.Kind == List || v.Kind == Map }

// String returns a scalar's text, or a collection as one line of YAML.
func (v *Value) String() string {
	switch {
	case v == nil:
		return ""
	case v.isCollection():
		return string(v.appendFlow(nil))
	}
	return v.Text
}

// Brief quotes the start of v for a message.
func (v *Value) Brief() string {
	const most = 80
	if v == nil {
		return "(none)"
	}
	if v.Kind == Null {
		return "null"
	}
	text := []rune(v.String())
	if len(text) > most {
		text = append(text[:most], '…')
	}
	return strconv.Quote(string(text))
}

func (v *Value) appendFlow(out []byte) []byte {
	switch v.Kind {
	case List:
		out = append(out, '[')
		for i, item := range v.Items {
			out = item.appendFlow(appendSeparator(out, i, ", "))
		}
		return append(out, ']')
	case Map:
		out = append(out, '{')
		for i, p := range v.Pairs {
			out = append(appendSeparator(out, i, ", "), keyHead(p.Key, spelling{inFlow: true}, " ")...)
			out = p.Value.appendFlow(append(out, ' '))
		}
		return append(out, '}')
	case String:
		return append(out, spelling{inFlow: true}.oneLine(v.Text)...)
	case Null:
		return append(out, "null"...)
	case alias:
		out = append(out, '*')
	}
	return append(out, v.Text...)
}

func appendSeparator(out []byte, i int, separator string) []byte {
	if i == 0 {
		return out
	}
	return append(out, separator...)
}
