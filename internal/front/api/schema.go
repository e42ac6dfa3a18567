package api

import (
	"maps"
	"path"
	"reflect"
	"strings"
	"time"
)

// An object is a part of the OpenAPI description.
type object = map[string]any

// schemas describes Go types as encoding/json writes them, and collects the
// named structs among them.
type schemas struct {
	byName object
	names  map[reflect.Type]string
}

func (s schemas) of(t reflect.Type) object {
	switch kind := t.Kind(); {
	case kind == reflect.Pointer:
		inner := s.of(t.Elem())
		if inner["$ref"] != nil {
			inner = object{"allOf": []object{inner}}
		}
		inner["nullable"] = true
		return inner
	case t == reflect.TypeFor[time.Time]():
		return object{"type": "string", "format": "date-time"}
	case t.Implements(jsonMarshaler) || kind == reflect.Interface:
		return object{"nullable": true, "description": "Any JSON value"}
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
		return s.object(shapeOf(t))
	case kind == reflect.Struct:
		return s.named(t, shapeOf(t))
	}
	return object{"type": "integer"}
}

func (s schemas) named(t reflect.Type, keys shape) object {
	name, known := s.names[t]
	if !known {
		name = t.Name()
		if _, taken := s.byName[name]; taken {
			name = path.Base(t.PkgPath()) + "." + name
		}
		s.names[t], s.byName[name] = name, nil // first, as t may refer to itself
		s.byName[name] = s.object(keys)
	}
	return object{"$ref": "#/components/schemas/" + name}
}

func (s schemas) object(keys shape) object {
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

// request describes a body in which every key may be left out, and no other added.
func (s schemas) request(t reflect.Type) object {
	schema := s.object(shapeOf(t))
	delete(schema, "required")
	schema["additionalProperties"] = false
	return schema
}

// reply describes what Encode makes of a result.
func (s schemas) reply(t reflect.Type) object {
	name := strings.TrimSuffix(t.Name(), "Result") + "Reply"
	keys := append(shape{}, shapeOf(reflect.TypeFor[envelope]())...)
	s.byName[name] = s.object(append(keys, shapeOf(t)...))
	return object{"$ref": "#/components/schemas/" + name}
}

func merged(a, b object) object {
	maps.Copy(a, b)
	return a
}
