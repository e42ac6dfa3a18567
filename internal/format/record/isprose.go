package record

import "github.com/stet-content/stet/internal/format/prose"

// IsProse reports whether changes to a field with this text are shown in the units
// of prose. Field "" is a whole file that has no fields, and is compared as plain text.
func IsProse(field, text string) bool {
	if field == BodyField {
		return true
	}
	return field != "" && prose.Is(text)
}
