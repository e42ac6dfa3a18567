package api

import (
	"maps"
	"path"
	"reflect"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
)

// An object is a part of the OpenAPI description.
type object = map[string]any

// schemas describes Go types as encoding/json writes them, and collects the
// named structs among them.
type schemas struct {
	byName object
	names  map[reflect.Type]string
}

// of returns the schema of a type.
func (s schemas) of(t reflect.Type) object {
	switch kind := t.Kind(); {
	case kind == reflect.Pointer:
		inner := s.of(t.Elem())
		if inner["$ref"] != nil {
			inner = object{"type": "object", "allOf": []object{inner}}
		}
		if inner["type"] != nil {
			inner["nullable"] = true
		}
		return inner
	case enumOf(t) != nil:
		return object{"type": "string", "enum": enumOf(t)}
	case t == reflect.TypeFor[time.Time]():
		return object{"type": "string", "format": "date-time"}
	case t == reflect.TypeFor[problem.Commands]():
		return s.of(reflect.TypeFor[[]problem.Command]())
	case t.Implements(jsonMarshaler) || kind == reflect.Interface:
		return anyValue()
	case t.Implements(textMarshaler) || kind == reflect.String:
		return object{"type": "string"}
	case kind == reflect.Bool:
		return object{"type": "boolean"}
	case kind == reflect.Float32 || kind == reflect.Float64:
		return object{"type": "number"}
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		return object{"type": "string", "format": "byte"}
	case kind == reflect.Slice || kind == reflect.Array:
		return object{"type": "array", "items": s.of(t.Elem())}
	case kind == reflect.Map:
		return object{"type": "object", "additionalProperties": s.of(t.Elem())}
	case kind == reflect.Struct && t.Name() == "":
		return s.object(jsonFieldsOf(t))
	case kind == reflect.Struct:
		return s.named(t, jsonFieldsOf(t))
	}
	return object{"type": "integer"}
}

// named adds a struct to the components, once, and returns a reference to it.
func (s schemas) named(t reflect.Type, keys jsonFields) object {
	name, known := s.names[t]
	if !known {
		name = t.Name()
		if _, taken := s.byName[name]; taken {
			name = path.Base(t.PkgPath()) + "." + name
		}
		// Reserve the name first, as t may refer to itself.
		s.names[t] = name
		s.byName[name] = nil
		s.byName[name] = s.object(keys)
	}
	return object{"$ref": "#/components/schemas/" + name}
}

func (s schemas) object(keys jsonFields) object {
	properties := object{}
	var required []string
	for _, f := range keys {
		properties[f.name] = s.of(f.typ)
		if !f.optional {
			required = append(required, f.name)
		}
	}
	schema := object{"type": "object", "properties": properties}
	if required != nil {
		schema["required"] = required
	}
	return schema
}

// anyValue describes any JSON value. OpenAPI 3.0 allows null only beside a type.
func anyValue() object {
	return object{"description": "Any JSON value", "anyOf": []object{
		{"type": "object", "additionalProperties": true, "nullable": true},
		{"type": "array", "items": object{}},
		{"type": "string"},
		{"type": "number"},
		{"type": "boolean"},
	}}
}

// request describes a body to which no other key may be added.
func (s schemas) request(t reflect.Type) object {
	schema := s.object(jsonFieldsOf(t))
	for _, f := range jsonFieldsOf(t) {
		schema["properties"].(object)[f.name] = s.input(f)
	}
	schema["additionalProperties"] = false
	return schema
}

// input describes one key of a request.
func (s schemas) input(f jsonField) object {
	schema := s.of(f.typ)
	if values := inputEnumOf(f.typ); values != nil {
		schema["enum"] = values
	}
	if example := exampleOf(f); example != nil {
		schema["example"] = example
	}
	return schema
}

// reply describes what Encode makes of a result.
func (s schemas) reply(t reflect.Type) object {
	name := strings.TrimSuffix(t.Name(), "Result") + "Reply"
	keys := append(jsonFields{}, jsonFieldsOf(reflect.TypeFor[envelope]())...)
	s.byName[name] = s.object(append(keys, jsonFieldsOf(t)...))
	return object{"$ref": "#/components/schemas/" + name}
}

// merged adds b's keys to a, and returns a.
func merged(a, b object) object {
	maps.Copy(a, b)
	return a
}
