package value

import "unicode/utf8"

// A Literal is a value to be written. The zero Literal is empty text.
type Literal struct {
	text  string // the text itself, or the YAML that value was read from
	value *Value // nil for text
}

// TextLiteral returns the literal for a string.
func TextLiteral(text string) Literal { return Literal{text: text} }

// SourceLiteral returns the literal for v, which a user wrote as the YAML source.
func SourceLiteral(source string, v *Value) Literal { return Literal{text: source, value: v} }

// LiteralOf returns the literal for v, spelled on one line.
func LiteralOf(v *Value) Literal { return SourceLiteral(v.Flow(), v) }

// Value returns what l means.
func (l Literal) Value() *Value {
	if l.value == nil {
		return &Value{Kind: String, Text: l.text}
	}
	return l.value
}

// Source returns the YAML that l was written as. Plain text has none.
func (l Literal) Source() (source string, ok bool) {
	if l.value == nil {
		return "", false
	}
	return l.text, true
}

// IsValid reports whether l can be written: its text must be UTF-8.
func (l Literal) IsValid() bool { return l.value != nil || utf8.ValidString(l.text) }
