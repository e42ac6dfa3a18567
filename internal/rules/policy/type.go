package policy

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/strict"
)

// A Type is one entry under "types": the rules for the records that its patterns match.
type Type struct {
	Name       content.TypeName
	ID         record.Field // nil: its records are known by path only
	Unique     []Unique
	References []record.Field
	Schema     content.Path
	Versioned  bool

	match []pattern
	asset *Type // what an asset that matches gets: Name and Versioned alone
}

var untyped = unconstrained("", true)

func unconstrained(name content.TypeName, versioned bool) *Type {
	return &Type{Name: name, ID: record.Key("id"), Versioned: versioned}
}

// TypeOf returns the first type that matches path, or else one with no name and
// no constraints. A translation matches as its original does. An asset takes
// only its type's Name and Versioned. The result must not be changed.
func (p *Policy) TypeOf(path content.Path) *Type {
	if len(p.Types) == 0 || path == content.PolicyPath {
		return untyped
	}
	original := p.Names.Original(path)
	for _, t := range p.Types {
		if !slices.ContainsFunc(t.match, func(m pattern) bool { return m.matches(original) }) {
			continue
		}
		if p.Names.MayBeRecord(path) {
			return t
		}
		return t.asset
	}
	return untyped
}

// IsSchema reports whether a type names path as its schema. The files that a
// schema refers to are known only once it is compiled.
func (p *Policy) IsSchema(path content.Path) bool {
	return path != "" && slices.ContainsFunc(p.Types, func(t *Type) bool { return t.Schema == path })
}

// Shape returns a digest of all that decides a record's type, ID, language,
// unique values and references. An index is good for as long as it is the same.
func (p *Policy) Shape() string {
	digest := sha256.New()
	fmt.Fprint(digest, p.Names.Fingerprint())
	for _, t := range p.Types {
		fmt.Fprintf(digest, "type %q %q id %q references %q\n", t.Name, t.match, t.ID, t.References)
		for _, u := range t.Unique {
			fmt.Fprintf(digest, "unique %q %s %t %t\n", u.Field, u.Within, u.IgnoreCase, u.ComparedIgnoringCase)
		}
	}
	return hex.EncodeToString(digest.Sum(nil)[:16])
}

func (p *Policy) typeNames() []content.TypeName {
	names := make([]content.TypeName, len(p.Types))
	for i, t := range p.Types {
		names[i] = t.Name
	}
	return names
}

func readTypes(n strict.Node) []*Type {
	var types []*Type
	for _, entry := range n.Entries() {
		checkLabel(entry.Node, "type", entry.Key)
		t := unconstrained(content.TypeName(entry.Key), true)
		if entry.Only("match", "id", "unique", "references", "schema", "versioned") {
			t.read(entry.Node)
		}
		t.asset = unconstrained(t.Name, t.Versioned)
		types = append(types, t)
	}
	markMixedCase(types)
	return types
}

func (t *Type) read(n strict.Node) {
	t.match = readPatterns(n.Get("match").Required("news/**"))
	t.Unique = readUniques(n.Get("unique"))
	t.Versioned = n.Get("versioned").Bool(true)
	id := n.Get("id")
	switch {
	case id.Is(record.Bool) && id.Bool(false):
		id.Fault("name the field, as in id: slug, or write false to know records by path", "true is not a field")
	case id.Is(record.Bool):
		t.ID = nil
	case id.Present():
		t.ID = readField(id)
	}
	for _, item := range n.Get("references").Items() {
		t.References = append(t.References, readField(item))
	}
	t.Schema = readSchemaPath(n.Get("schema"))
}

func readSchemaPath(n strict.Node) content.Path {
	faultsBefore := len(n.Faults())
	path := readPath(n)
	wellFormed := len(n.Faults()) == faultsBefore
	if n.Present() && wellFormed && path == "" {
		n.Fault("name a file, as in schemas/article.json", "the root is not a schema")
	}
	return path
}

// readField returns nil if there is no valid field at n.
func readField(n strict.Node) record.Field {
	text, ok := n.Text()
	if !ok {
		return nil
	}
	field, err := record.ParseField(text)
	if err != nil || len(field) == 0 {
		n.Fault(`write it as slug, seo.title or '"26.0".note'`, "%q is not a field", text)
		return nil
	}
	return field
}
