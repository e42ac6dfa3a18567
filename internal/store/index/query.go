package index

import (
	"github.com/stet-content/stet/internal/base/content"
)

// A Claim is a record that has a given ID. More than one claim to an ID is a clash.
type Claim struct {
	Path      content.Path
	IDWritten bool // the record holds the ID, rather than taking it from its path
	Kept      bool // the record has the ID through stet.ids.yaml
}

// Lasts reports whether the record has the ID wherever it is, and not just by its path.
func (c Claim) Lasts() bool { return c.IDWritten || c.Kept }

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
		written := p.value == idWritten
		if written || v.keptIDInForce(p.path) == "" {
			claims = append(claims, Claim{Path: p.path, IDWritten: written})
		}
	}
	return append(claims, v.keptClaims(id)...)
}

// Referrers returns the records that refer to id.
func (v *View) Referrers(id content.ID) []content.Path { return v.paths(termFor(referrerTerm, id)) }

// Identify returns the key of the file at path, and whether it is a record,
// without reading the file. Where two paths would give one ID, each is known
// by its full path.
func (v *View) Identify(path content.Path) (key content.Key, isRecord bool) {
	value, isRecord, err := v.store.one(termFor(pathTerm, ""), path)
	v.reader.noteError(err)
	original, lang := v.Original(path), v.Policy.Names.Lang(path)
	if lang != "" && v.Has(original) {
		key, _ = v.Identify(original)
		return content.Key{ID: key.ID, Lang: lang}, isRecord
	}
	if !isRecord {
		return content.Key{ID: content.ID(original), Lang: lang}, false
	}
	mark, id := value[:1], value[1:]
	key = content.Key{ID: content.ID(id), Lang: lang}
	if mark == idWritten {
		return key, true
	}
	if kept := v.keptIDInForce(original); kept != "" {
		key.ID = kept
	} else if len(v.Claims(key.ID)) > 1 {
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
	if key.Lang == "" {
		return path
	}
	if path == "" {
		for _, alone := range v.WithoutOriginal(key.ID) {
			if v.Policy.Names.Lang(alone) == key.Lang {
				return alone
			}
		}
		return ""
	}
	path = v.InLanguage(path, key.Lang)
	if !v.Has(path) || v.Policy.Names.Lang(path) != key.Lang {
		return ""
	}
	return path
}

// WithoutOriginal returns the translations that have id and no original.
func (v *View) WithoutOriginal(id content.ID) []content.Path {
	var found []content.Path
	for _, p := range v.postings(termFor(translationTerm, id)) {
		original := v.Original(p.path)
		hasKeptID := p.value != idWritten && v.keptIDInForce(original) != ""
		if !v.Has(original) && !hasKeptID {
			found = append(found, p.path)
		}
	}
	return append(found, v.KeptWithoutOriginal(id)...)
}

// FindFormer returns the file that its path gave id under another policy, or "".
func (v *View) FindFormer(id content.ID) content.Path {
	for _, path := range v.Policy.Names.FormerPaths(id) {
		if file := v.File(path); file.Mode.IsFile() {
			return path
		}
	}
	return ""
}

func (v *View) findOriginal(id content.ID) content.Path {
	claims := v.Claims(id)
	// An ID that is written in a record, or kept for it, wins over one that a path gives.
	for _, claim := range claims {
		if claim.Lasts() {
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
