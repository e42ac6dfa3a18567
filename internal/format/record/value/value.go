// Package value holds what a record means, whatever its format: values, the
// fields that lead to them, and the literals that an edit writes.
package value

import (
	"slices"
	"strconv"
	"strings"
)

// A Kind is a value's type. The types are JSON's, so dates are strings.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Bool
	Number
	String
	List
	Map
	// Alias is a reference that is not yet resolved. It occurs only in values
	// taken from a syntax tree, never in a parsed record.
	Alias
)

// A Value is part of a record, with aliases and << merges resolved. Aliases
// share their anchor's Value, so treat it as read-only.
type Value struct {
	Kind  Kind
	Text  string // a scalar's value, never retyped: 1.10 stays "1.10"
	Line  int
	Pairs []Pair
	Items []*Value
	Tag   string // such as YAML's !Ref; set only during a merge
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
	for _, segment := range f {
		v = v.Child(segment)
	}
	return v
}

// Child returns the field or the item that s names, or nil.
func (v *Value) Child(s Segment) *Value {
	if !s.IsIndex {
		return v.Get(s.Key)
	}
	if v == nil || s.Index < 0 || s.Index >= len(v.Items) {
		return nil
	}
	return v.Items[s.Index]
}

// Collect returns every scalar at f that is not null. It walks through lists
// at any segment and at the end.
func (v *Value) Collect(f Field) []Found { return v.collect(nil, nil, f) }

// collect appends to found what lies at rest below v, which is itself at the field at.
func (v *Value) collect(found []Found, at, rest Field) []Found {
	if v == nil || v.Kind == Null {
		return found
	}
	namesItem := len(rest) > 0 && rest[0].IsIndex
	switch {
	case v.Kind == List && !namesItem:
		for i, item := range v.Items {
			found = item.collect(found, at.Index(i), rest)
		}
	case len(rest) > 0:
		found = v.Child(rest[0]).collect(found, at.With(rest[0]), rest[1:])
	case v.Kind != Map:
		found = append(found, Found{at, v})
	}
	return found
}

// Equal reports whether v and w mean the same, key order aside. 1 is not "1".
func (v *Value) Equal(w *Value) bool {
	if v == nil || w == nil || v == w {
		return v == w
	}
	if v.Kind != w.Kind || v.Tag != w.Tag || len(v.Items) != len(w.Items) || len(v.Pairs) != len(w.Pairs) {
		return false
	}
	for i, item := range v.Items {
		if !item.Equal(w.Items[i]) {
			return false
		}
	}
	// Keys are usually in the same order, so the index is built only on need.
	var byKey map[string]Pair
	for i, p := range v.Pairs {
		other := w.Pairs[i]
		if other.Key != p.Key {
			if byKey == nil {
				byKey = w.PairsByKey()
			}
			other = byKey[p.Key]
		}
		if !p.Value.Equal(other.Value) {
			return false
		}
	}
	return v.Normalized() == w.Normalized()
}

// Normalized returns a scalar's text, with one spelling for null and for each boolean.
func (v *Value) Normalized() string {
	switch v.Kind {
	case Null:
		return ""
	case Bool:
		return strings.ToLower(v.Text)
	}
	return v.Text
}

// PairsByKey indexes a map's fields, for many lookups.
func (v *Value) PairsByKey() map[string]Pair {
	pairs := make(map[string]Pair, len(v.Pairs))
	for _, p := range v.Pairs {
		pairs[p.Key] = p
	}
	return pairs
}

// IsCollection reports whether v is a list or a map.
func (v *Value) IsCollection() bool { return v.Kind == List || v.Kind == Map }

// String returns a scalar's text, or a collection as one line of YAML.
func (v *Value) String() string {
	switch {
	case v == nil:
		return ""
	case v.IsCollection():
		return v.Flow()
	}
	return v.Text
}

// Brief quotes the start of v for a message.
func (v *Value) Brief() string {
	const maxRunes = 80
	if v == nil {
		return "(none)"
	}
	if v.Kind == Null {
		return "null"
	}
	text := []rune(v.String())
	if len(text) > maxRunes {
		text = append(text[:maxRunes], '…')
	}
	return strconv.Quote(string(text))
}

// Nth returns the value of a map's field, or a list's item, by position.
func (v *Value) Nth(i int) *Value {
	if v.Kind == Map {
		return v.Pairs[i].Value
	}
	return v.Items[i]
}

// Len returns the number of a map's fields or a list's items.
func (v *Value) Len() int { return len(v.Pairs) + len(v.Items) }

// AppendCanonical spells v so that two values are spelled alike exactly if they
// are Equal. The spelling serves as a map key, and is never shown.
func (v *Value) AppendCanonical(out []byte) []byte {
	out = append(out, 'a'+byte(v.Kind))
	out = appendWithLength(out, v.Tag+v.Normalized())
	for _, item := range v.Items {
		out = item.AppendCanonical(out)
	}
	if len(v.Pairs) > 0 {
		byKey := func(a, b Pair) int { return strings.Compare(a.Key, b.Key) }
		for _, p := range slices.SortedFunc(slices.Values(v.Pairs), byKey) {
			out = appendWithLength(out, p.Key)
			out = p.Value.AppendCanonical(out)
		}
	}
	return append(out, ';')
}

func appendWithLength(out []byte, text string) []byte {
	out = strconv.AppendInt(out, int64(len(text)), 10)
	out = append(out, ':')
	return append(out, text...)
}

// appendSeparator writes separator before every element but the first.
func appendSeparator(out []byte, i int, separator string) []byte {
	if i == 0 {
		return out
	}
	return append(out, separator...)
}
