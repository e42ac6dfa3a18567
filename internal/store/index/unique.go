package index

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/policy"
)

// A Unique is one value of a unique field.
type Unique struct {
	Field record.Field
	Line  int
	Text  string
	Slot  Slot
	// exact is the value with its case kept. It is set only if the field's rule
	// heeds case, and Slot ignores it in order to meet another type's values.
	exact string
}

// A Slot is a unique value together with the records among which it must be
// unique. Values can collide only if they have the same slot.
type Slot string

// newUnique returns text as a value under rule, in a record of the given type, folder and language.
func newUnique(rule policy.Unique, of content.TypeName, folder content.Path, lang content.Lang, text string) Unique {
	u := Unique{Text: text}
	if rule.ComparedIgnoringCase {
		u.exact = rule.Normalize(text)
		rule.IgnoreCase = true
	}
	scope := "site"
	switch rule.Within {
	case policy.WithinType:
		scope = "type " + string(of)
	case policy.WithinFolder:
		scope = "folder " + string(folder)
	}
	u.Slot = Slot(strings.Join([]string{scope, string(lang), rule.Field.String(), rule.Normalize(text)}, "\x01"))
	return u
}

// collidesWith ignores case if the rule of either value does.
func (u Unique) collidesWith(other Unique) bool {
	if u.Slot != other.Slot {
		return false
	}
	return u.exact == "" || other.exact == "" || u.exact == other.exact
}

// Holders returns the records that hold a unique value. Case is ignored if the type of either ignores it.
func (v *View) Holders(u Unique) []content.Path {
	paths := v.paths(termFor(uniqueTerm, u.Slot))
	if u.exact == "" {
		return paths
	}
	// The slot is wider than u's rule, so each candidate has to be read.
	return slices.DeleteFunc(paths, func(path content.Path) bool {
		return !slices.ContainsFunc(v.Entry(path).Uniques, u.collidesWith)
	})
}

// A Query asks for records by a unique field. Folder matters to fields that are unique within one.
type Query struct {
	Type         content.TypeName // "" for any
	Lang         content.Lang
	Folder       content.Path
	Field, Value string
}

// Lookup returns the records that answer q, in order, and whether any type declares its field unique.
func (v *View) Lookup(q Query) (paths []content.Path, declared bool) {
	for _, t := range v.Policy.Types {
		if q.Type != "" && q.Type != t.Name {
			continue
		}
		for _, rule := range t.Unique {
			if rule.Field.String() != q.Field {
				continue
			}
			declared = true
			for _, path := range v.Holders(newUnique(rule, t.Name, q.Folder, q.Lang, q.Value)) {
				// A slot that is wider than the type has other types' records too.
				if v.Policy.TypeOf(path).Name == t.Name {
					paths = append(paths, path)
				}
			}
		}
	}
	slices.Sort(paths)
	return paths, declared
}
