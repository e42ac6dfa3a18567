package record

import "github.com/stet-content/stet/internal/format/prose"

// IsProse reports whether a field with this text merges by word. Field "" is a
// whole file that has no fields, and is compared as plain text.
func IsProse(field, text string) bool {
	if field == BodyField {
		return true
	}
	return field != "" && prose.Is(text)
}
