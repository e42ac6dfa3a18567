package api

import (
	"cmp"
	"encoding"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"sync"
)

// A field is one key of the JSON object that a struct becomes.
type field struct {
	name     string
	index    []int
	typ      reflect.Type
	optional bool // left out when empty
}

// A shape is a struct's keys, with those of the structs that it embeds.
type shape []field

var shapes sync.Map // reflect.Type to shape

func shapeOf(t reflect.Type) shape {
	if known, ok := shapes.Load(t); ok {
		return known.(shape)
	}
	var s shape
	for i := range t.NumField() {
		f := t.Field(i)
		name, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		switch {
		case f.Anonymous && name == "" && f.Type.Kind() == reflect.Struct:
			for _, inner := range shapeOf(f.Type) {
				inner.index = append([]int{i}, inner.index...)
				s = s.with(inner)
			}
		case f.IsExported() && name != "-":
			s = s.with(field{cmp.Or(name, f.Name), f.Index, f.Type, strings.Contains(options, "omit")})
		}
	}
	shapes.Store(t, s)
	return s
}

// with adds f. Of two fields with one name the shallower wins, as in encoding/json.
func (s shape) with(f field) shape {
	at := s.find(f.name)
	if at < 0 {
		return append(s, f)
	}
	if len(f.index) < len(s[at].index) {
		s[at] = f
	}
	return s
}

func (s shape) find(name string) int {
	return slices.IndexFunc(s, func(f field) bool { return f.name == name })
}

func (s shape) has(name string) bool { return s.find(name) >= 0 }

func (s shape) names() []string {
	names := make([]string, len(s))
	for i, f := range s {
		names[i] = f.name
	}
	return names
}

var (
	jsonMarshaler = reflect.TypeFor[json.Marshaler]()
	textMarshaler = reflect.TypeFor[encoding.TextMarshaler]()
)

// opaque reports whether t decides its own JSON.
func opaque(t reflect.Type) bool { return t.Implements(jsonMarshaler) || t.Implements(textMarshaler) }

// Field returns a pointer to the field with this JSON name in the struct that
// request points to, or nil if there is no such field of type T.
func Field[T any](request any, name string) *T {
	v := fieldOf(request, name)
	if !v.IsValid() {
		return nil
	}
	pointer, _ := v.Addr().Interface().(*T)
	return pointer
}

func fieldOf(request any, name string) reflect.Value {
	v := reflect.ValueOf(request).Elem()
	s := shapeOf(v.Type())
	if at := s.find(name); at >= 0 {
		return v.FieldByIndex(s[at].index)
	}
	return reflect.Value{}
}
