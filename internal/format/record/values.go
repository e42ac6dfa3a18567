package record

import "github.com/stet-content/stet/internal/format/record/value"

// These types are defined in package value, so that formats can use them without
// importing this package. Everyone else uses them under the names below.
type (
	// A Value is part of a record.
	Value = value.Value
	// A Kind is a Value's type.
	Kind = value.Kind
	// A Pair is one field of a map.
	Pair = value.Pair
	// Found is a scalar and the exact field that holds it.
	Found = value.Found
	// A Field is the path to a Value, such as seo.title.
	Field = value.Field
	// A Segment is one key or index of a Field.
	Segment = value.Segment
	// A Literal is a value to be written.
	Literal = value.Literal
)

// The kinds.
const (
	Null   = value.Null
	Bool   = value.Bool
	Number = value.Number
	String = value.String
	List   = value.List
	Map    = value.Map
)

// BodyField stands for the body below front matter, wherever a field is named.
const BodyField = value.BodyField

// Key returns the top-level field with that name.
func Key(name string) Field { return value.Key(name) }

// ParseField reads a field as users write it.
func ParseField(text string) (Field, error) { return value.ParseField(text) }

// ParseFields reads fields with commas between them. Empty text has none.
func ParseFields(text string) ([]Field, error) { return value.ParseFields(text) }
