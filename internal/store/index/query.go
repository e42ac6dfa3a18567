package index

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
)

// A Claim is a record's claim to an ID.
type Claim struct {
	Path    content.Path
	Written bool // the record holds the ID, rather than taking it from its path
}

func (v *View) postings(t term) []posting {
	found, err := v.stored.all(t)
	v.reader.fail(err)
	return found
}

func (v *View) paths(t term) []content.Path {
	var paths []content.Path
	for _, p := range v.postings(t) {
		paths = append(paths, p.path)
	}
	return paths
}

// Claims returns the originals that claim id.
func (v *View) Claims(id content.ID) []Claim {
	var claims []Claim
	for _, p := range v.postings(termFor(claimTerm, id)) {
		claims = append(claims, Claim{Path: p.path, Written: p.value == holdsMark})
	}
	return claims
}

// Holders returns the records that hold a unique value. Case is ignored if the type of either ignores it.
func (v *View) Holders(u Unique) []content.Path {
	same := func(other Unique) bool { return other.Slot == u.Slot && (other.exact == "" || other.exact == u.exact) }
	return slices.DeleteFunc(v.paths(termFor(uniqueTerm, u.Slot)), func(path content.Path) bool {
		return u.exact != "" && !slices.ContainsFunc(v.Entry(path).Uniques, same)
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
		for _, rule := range t.Unique {
			if rule.Field.String() != q.Field || q.Type != "" && q.Type != t.Name {
				continue
			}
			declared = true
			for _, path := range v.Holders(Unique{Slot: slot(rule, t.Name, q.Folder, q.Lang, q.Value), exact: exact(rule, q.Value)}) {
				if v.Policy.TypeOf(path).Name == t.Name {
					paths = append(paths, path)
				}
			}
		}
	}
	slices.Sort(paths)
	return paths, declared
}

// Referrers returns the records that refer to id.
func (v *View) Referrers(id content.ID) []content.Path { return v.paths(termFor(referrerTerm, id)) }

// Isolated returns the pages that have inherit: false.
func (v *View) Isolated() []content.Path {
	pages := v.paths(termFor(isolatedTerm, ""))
	for i, path := range pages {
		pages[i] = path.Dir()
	}
	return pages
}

// Identify returns the key of the file at path, and whether it is a record,
// without reading the file. Where two paths would give one ID, each is known
// by its full path.
func (v *View) Identify(path content.Path) (key content.Key, isRecord bool) {
	value, isRecord, err := v.stored.one(termFor(pathTerm, ""), path)
	v.reader.fail(err)
	original, lang := v.Policy.Split(path)
	if lang != "" && v.Has(original) {
		key, _ = v.Identify(original)
		return content.Key{ID: key.ID, Lang: lang}, isRecord
	}
	if !isRecord {
		return content.Key{ID: content.ID(original), Lang: lang}, false
	}
	key = content.Key{ID: content.ID(value[1:]), Lang: lang}
	if !strings.HasPrefix(value, holdsMark) && len(v.Claims(key.ID)) > 1 {
		key.ID = content.ID(original)
	}
	return key, true
}

// Key returns the key of the file at path.
func (v *View) Key(path content.Path) content.Key {
	key, _ := v.Identify(path)
	return key
}

// Find returns the path of the file with this key, or "".
func (v *View) Find(key content.Key) content.Path {
	path := v.findOriginal(key.ID)
	if path == "" || key.Lang == "" {
		return path
	}
	if path = v.Policy.Translation(path, key.Lang); !v.Has(path) {
		return ""
	}
	return path
}

func (v *View) findOriginal(id content.ID) content.Path {
	claims := v.Claims(id)
	for _, claim := range claims {
		if claim.Written {
			return claim.Path
		}
	}
	if len(claims) == 1 {
		return claims[0].Path
	}
	if e := v.Entry(content.Path(id)); e != nil && !e.Written && e.Lang == "" {
		return e.Path
	}
	return ""
}

type pageAccess struct{ access *acl.Access }

// Access returns a page's _access, or nil. It is the loader for acl.Rules.
func (v *View) Access(page content.Path) *acl.Access {
	if known, ok := v.pages[page]; ok {
		return known.access
	}
	var joined *acl.Access
	// A page with two records has the grants and the isolation of both.
	for _, p := range v.postings(termFor(accessTerm, page)) {
		access := new(acl.Access)
		v.reader.fail(json.Unmarshal([]byte(p.value), access))
		if joined != nil {
			access.Isolated = access.Isolated || joined.Isolated
			access.Grants = append(access.Grants, joined.Grants...)
		}
		joined = access
	}
	if v.pages == nil {
		v.pages = map[content.Path]pageAccess{}
	}
	v.pages[page] = pageAccess{joined}
	return joined
}
