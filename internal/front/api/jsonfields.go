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

// A jsonField is one key of the JSON object that a struct becomes.
type jsonField struct {
	name     string
	index    []int
	typ      reflect.Type
	optional bool // left out when empty
}

// jsonFields are a struct's keys, with those of the structs that it embeds.
type jsonFields []jsonField

var jsonFieldsCache sync.Map // reflect.Type to jsonFields

func jsonFieldsOf(t reflect.Type) jsonFields {
	if known, ok := jsonFieldsCache.Load(t); ok {
		return known.(jsonFields)
	}
	var s jsonFields
	for i := range t.NumField() {
		f := t.Field(i)
		name, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		switch {
		case f.Anonymous && name == "" && f.Type.Kind() == reflect.Struct:
			for _, inner := range jsonFieldsOf(f.Type) {
				inner.index = append([]int{i}, inner.index...)
				s = s.with(inner)
			}
		case f.IsExported() && name != "-":
			s = s.with(jsonField{cmp.Or(name, f.Name), f.Index, f.Type, strings.Contains(options, "omit")})
		}
	}
	jsonFieldsCache.Store(t, s)
	return s
}

// with adds f. Of two fields with one name the shallower wins, as in encoding/json.
func (s jsonFields) with(f jsonField) jsonFields {
	at := s.find(f.name)
	if at < 0 {
		return append(s, f)
	}
	if len(f.index) < len(s[at].index) {
		s[at] = f
	}
	return s
}

func (s jsonFields) find(name string) int {
	return slices.IndexFunc(s, func(f jsonField) bool { return f.name == name })
}

func (s jsonFields) has(name string) bool { return s.find(name) >= 0 }

func (s jsonFields) names() []string {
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

// marshalsItself reports whether t decides its own JSON.
func marshalsItself(t reflect.Type) bool {
	return t.Implements(jsonMarshaler) || t.Implements(textMarshaler)
}
