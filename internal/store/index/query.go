package index

import (
	"encoding/json"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
)

// A Claim is a record that has a given ID. More than one claim to an ID is a clash.
type Claim struct {
	Path      content.Path
	IDWritten bool // the record holds the ID, rather than taking it from its path
}

func (v *View) postings(t term) []posting {
	found, err := v.store.all(t)
	v.reader.noteError(err)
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
		claims = append(claims, Claim{Path: p.path, IDWritten: p.value == idWritten})
	}
	return claims
}

// Referrers returns the records that refer to id.
func (v *View) Referrers(id content.ID) []content.Path { return v.paths(termFor(referrerTerm, id)) }

// Isolated returns the pages that have inherit: false.
func (v *View) Isolated() []content.Path {
	pages := v.paths(termFor(isolatedTerm, ""))
	for i, path := range pages {
		pages[i] = v.Policy.Names.Page(path)
	}
	return pages
}

// Identify returns the key of the file at path, and whether it is a record,
// without reading the file. Where two paths would give one ID, each is known
// by its full path.
func (v *View) Identify(path content.Path) (key content.Key, isRecord bool) {
	value, isRecord, err := v.store.one(termFor(pathTerm, ""), path)
	v.reader.noteError(err)
	original, lang := v.Policy.Names.Split(path)
	if lang != "" && v.Has(original) {
		key, _ = v.Identify(original)
		return content.Key{ID: key.ID, Lang: lang}, isRecord
	}
	if !isRecord {
		return content.Key{ID: content.ID(original), Lang: lang}, false
	}
	mark, id := value[:1], value[1:]
	key = content.Key{ID: content.ID(id), Lang: lang}
	if mark != idWritten && len(v.Claims(key.ID)) > 1 {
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
	path = v.Policy.Names.Translation(path, key.Lang)
	if !v.Has(path) {
		return ""
	}
	return path
}

func (v *View) findOriginal(id content.ID) content.Path {
	claims := v.Claims(id)
	// An ID that is written in a record wins over one that a path gives.
	for _, claim := range claims {
		if claim.IDWritten {
			return claim.Path
		}
	}
	if len(claims) == 1 {
		return claims[0].Path
	}
	// Assets, and records whose paths give the same ID, are known by their full paths.
	if e := v.Entry(content.Path(id)); e != nil && !e.IDWritten && e.Lang == "" {
		return e.Path
	}
	return ""
}

// Access returns a page's _access, or nil. It is the loader for acl.Rules.
func (v *View) Access(page content.Path) *acl.Access {
	if known, ok := v.access[page]; ok {
		return known
	}
	var joined *acl.Access
	// A page with two records has the grants and the isolation of both.
	for _, p := range v.postings(termFor(accessTerm, page)) {
		access := new(acl.Access)
		v.reader.noteError(json.Unmarshal([]byte(p.value), access))
		if joined != nil {
			access.Isolated = access.Isolated || joined.Isolated
			access.Grants = append(access.Grants, joined.Grants...)
		}
		joined = access
	}
	if v.access == nil {
		v.access = map[content.Path]*acl.Access{}
	}
	v.access[page] = joined
	return joined
}
