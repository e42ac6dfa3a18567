package policy

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/internal/rules/strict"
)

// A Type is one entry under "types": the rules for the records that its patterns match.
type Type struct {
	Name       content.TypeName
	ID         record.Field // nil: its records are known by path only
	WritesID   bool         // the policy spells out its id, so a move writes the ID into the file
	Unique     []Unique
	References []record.Field // by ID
	Schema     content.Path
	Versioned  bool
	Newest     []record.Field // where the later time wins a merge

	PathReferences []PathReference

	match []pattern
	url   []urlPart
	line  int   // in stet.yaml
	asset *Type // what an asset that matches gets: Name and Versioned alone
}

// TypeOf returns the first type that matches path, or else one with no name and
// no constraints. A translation matches as its original does. An asset takes
// only its type's Name and Versioned. The result must not be changed.
func (p *Policy) TypeOf(path content.Path) *Type {
	t := p.matchingType(path)
	if t.asset != nil && !p.Names.MayBeRecord(path) {
		return t.asset
	}
	return t
}

func (p *Policy) matchingType(path content.Path) *Type {
	if len(p.Types) == 0 || path == content.PolicyPath || path == content.IDsPath {
		return p.untyped
	}
	matches := p.matcherOf(path)
	for _, t := range p.Types {
		if slices.ContainsFunc(t.match, matches) {
			return t
		}
	}
	return p.untyped
}

// matcherOf returns the test of whether a pattern is for path.
func (p *Policy) matcherOf(path content.Path) func(pattern) bool {
	// A pattern for about.md is also for about.en.md.
	original, plain := p.Names.OriginalPlace(p.Names.Original(path)), p.Names.Plain(path)
	return func(m pattern) bool {
		if m.matches(original) {
			return true
		}
		return plain != original && m.matches(plain)
	}
}

// RulesSkip reports whether a file that is no record would be checked by a type's
// rules if the policy had the content key. data is called if the name does not tell.
func (p *Policy) RulesSkip(path content.Path, data func() []byte) bool {
	if p.Names.HasContentKey() || p.IsSchema(path) {
		return false
	}
	t := p.matchingType(path)
	hasRules := t.Schema != "" || len(t.Unique)+len(t.References)+len(t.PathReferences) > 0
	if !hasRules {
		return false
	}
	withKey := naming.New(naming.Options{Content: &naming.Content{}})
	if !withKey.MayBeRecord(path) {
		return false
	}
	return withKey.IsRecord(path, nil) || withKey.IsRecord(path, data())
}

// HasPathReferences reports whether any type has a reference by path.
func (p *Policy) HasPathReferences() bool {
	return slices.ContainsFunc(p.Types, func(t *Type) bool { return len(t.PathReferences) > 0 })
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
	// Raise this when the same bytes come to be read differently, so that stored indexes are rebuilt.
	fmt.Fprintln(digest, "formats 2")
	fmt.Fprint(digest, p.Names.Fingerprint())
	if p.Names.HasContentKey() {
		fmt.Fprintf(digest, "id %q\n", p.untyped.ID)
	}
	for _, t := range p.Types {
		fmt.Fprintf(digest, "type %q %q id %q references %q\n", t.Name, t.match, t.ID, t.References)
		for _, r := range t.PathReferences {
			fmt.Fprintf(digest, "path %q root %q\n", r.Field, r.Root)
		}
		for _, u := range t.Unique {
			fmt.Fprintf(digest, "unique %q %s %t %t\n", u.Field, u.Within, u.IgnoreCase, u.ComparedIgnoringCase)
		}
	}
	return hex.EncodeToString(digest.Sum(nil)[:16])
}

// CheckTypeName refuses a type that a user asks for, and that the policy lacks. No name is no fault.
func (p *Policy) CheckTypeName(name content.TypeName) error {
	if name == "" || slices.Contains(p.typeNames(), name) {
		return nil
	}
	unknown := strict.Unknown("type", name, p.typeNames())
	unknown.Kind = problem.Usage
	return unknown
}

func (p *Policy) typeNames() []content.TypeName {
	names := make([]content.TypeName, len(p.Types))
	for i, t := range p.Types {
		names[i] = t.Name
	}
	return names
}

func readTypes(n strict.Node, defaultID record.Field) []*Type {
	var types []*Type
	for _, entry := range n.Entries() {
		checkLabel(entry.Node, "type", entry.Key)
		t := &Type{Name: content.TypeName(entry.Key), ID: defaultID, Versioned: true}
		if entry.Only("match", "id", "unique", "references", "schema", "versioned", "merge", "url") {
			t.read(entry.Node)
		}
		t.asset = &Type{Name: t.Name, ID: defaultID, Versioned: t.Versioned}
		types = append(types, t)
	}
	markMixedCase(types)
	return types
}

func (t *Type) read(n strict.Node) {
	t.line = n.Get("match").Line()
	t.match = readPatterns(n.Get("match").Required("news/**"))
	t.Unique = readUniques(n.Get("unique"))
	t.Versioned = n.Get("versioned").Bool(true)
	t.ID = readID(n.Get("id"), t.ID)
	t.WritesID = t.ID != nil && n.Get("id").Present()
	t.readReferences(n.Get("references"))
	t.Schema = readSchemaPath(n.Get("schema"))
	t.url = readURL(n.Get("url"))
	t.Newest = readMergeRules(n.Get("merge"))
}

// readMergeRules returns the fields that merge as newest, which is the only rule.
func readMergeRules(n strict.Node) (newest []record.Field) {
	for _, entry := range n.Entries() {
		field, err := record.ParseField(entry.Key)
		if err != nil || len(field) == 0 || field.IsBody() {
			entry.Fault("name a field that holds a time, as in updated_at or seo.modified", "%q is not a field", entry.Key)
			continue
		}
		rule, _ := entry.Text()
		if rule != "newest" {
			entry.Fault("write newest, to keep the later of two times", "%q is not a way to merge", rule)
			continue
		}
		newest = append(newest, field)
	}
	return newest
}

// readID returns the field that holds IDs, or nil for id: false.
func readID(n strict.Node, otherwise record.Field) record.Field {
	switch {
	case n.Is(record.Bool) && n.Bool(false):
		n.Fault("name the field, as in id: slug, or write false to know records by path", "true is not a field")
	case n.Is(record.Bool):
		return nil
	case n.Present():
		return readField(n)
	}
	return otherwise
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
