package policy

import (
	"slices"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/strict"
)

// A Unique is a field whose value no two records may share.
type Unique struct {
	Field      record.Field
	Within     Within
	Update     bool // on_publish: update, so a draft's value does go live
	IgnoreCase bool
	// ComparedIgnoringCase is set if this rule heeds case, but another type has a
	// rule for the same field and records that ignores it.
	ComparedIgnoringCase bool
}

// Within says among which records a value must be unique.
type Within string

// The values of "within".
const (
	WithinType   Within = "type"
	WithinFolder Within = "folder"
	WithinSite   Within = "site"
)

// Normalize returns the form in which u's values are compared.
func (u Unique) Normalize(text string) string {
	if u.IgnoreCase {
		// Folding can differ between two spellings of one letter, unless it is decomposed first.
		text = cases.Fold().String(norm.NFD.String(text))
	}
	return norm.NFC.String(text)
}

// markMixedCase sets ComparedIgnoringCase, once all the types are read.
func markMixedCase(types []*Type) {
	var ignoringCase []Unique
	for _, t := range types {
		for _, u := range t.Unique {
			// A rule within one type never meets the values of another.
			if u.IgnoreCase && u.Within != WithinType {
				ignoringCase = append(ignoringCase, u)
			}
		}
	}
	for _, t := range types {
		for i, u := range t.Unique {
			overlaps := func(other Unique) bool { return other.Within == u.Within && slices.Equal(other.Field, u.Field) }
			t.Unique[i].ComparedIgnoringCase = !u.IgnoreCase && slices.ContainsFunc(ignoringCase, overlaps)
		}
	}
}

func readUniques(n strict.Node) []Unique {
	var uniques []Unique
	for _, item := range n.Items() {
		u := readUnique(item)
		repeats := func(other Unique) bool { return slices.Equal(other.Field, u.Field) }
		switch {
		case u.Field == nil:
		case slices.ContainsFunc(uniques, repeats):
			item.Fault("remove one of them", "the field %s is listed twice", u.Field)
		default:
			uniques = append(uniques, u)
		}
	}
	return uniques
}

func readUnique(n strict.Node) Unique {
	if !n.Is(record.Map) {
		return Unique{Field: readField(n), Within: WithinType}
	}
	n.Only("field", "within", "on_publish", "ignore_case")
	u := Unique{Field: readField(n.Get("field").Required("slug")), Within: WithinType}
	if within, ok := strict.OneOf(n.Get("within"), "value", []Within{WithinType, WithinFolder, WithinSite}); ok {
		u.Within = within
	}
	onPublish, _ := strict.OneOf(n.Get("on_publish"), "value", []string{"keep", "update"})
	u.Update = onPublish == "update"
	u.IgnoreCase = n.Get("ignore_case").Bool(false)
	return u
}
