package workspace_test

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
)

// The model knows nothing of Git, paths or YAML merges. A record is a few
// attributes, one of which is its place: its page and its name there.
//
// A key's first letter says what it is: s a section, which never moves, p a
// page, r a record, f an asset. A translation's key ends in .de, and it has no place.
type (
	modelRecord map[string]string
	modelTree   map[string]modelRecord
)

const placeAttr = "place"

var modelFields = []string{"a", "b", "slug", "code", "ref"}

func isPageKey(key string) bool { return !isTranslationKey(key) && (key[0] == 'p' || key[0] == 's') }

func isTranslationKey(key string) bool { return strings.HasSuffix(key, ".de") }

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func (t modelTree) clone() modelTree {
	c := modelTree{}
	for key, r := range t {
		c[key] = maps.Clone(r)
	}
	return c
}

// holder returns what a record cannot be without: its original, or its page.
func (t modelTree) holder(key string) string {
	if original, ok := strings.CutSuffix(key, ".de"); ok {
		return original
	}
	page, _, _ := strings.Cut(t[key][placeAttr], "/")
	return page
}

// holders returns the chain up from key, and whether it reaches the root.
func (t modelTree) holders(key string) (chain []string, rooted bool) {
	for t[key] != nil && len(chain) <= len(t) {
		if key = t.holder(key); key == "" {
			return chain, true
		}
		chain = append(chain, key)
	}
	return chain, false
}

func (t modelTree) isUnder(key, above string) bool {
	chain, _ := t.holders(key)
	return slices.Contains(chain, above)
}

// subtree returns key and all that goes with it.
func (t modelTree) subtree(key string) []string {
	return slices.DeleteFunc(sortedKeys(t), func(k string) bool { return k != key && !t.isUnder(k, key) })
}

// section returns the section that key is in, or "" if the tree does not root it.
func (t modelTree) section(key string) string {
	chain, rooted := t.holders(key)
	if !rooted {
		return ""
	}
	return append([]string{key}, chain...)[len(chain)]
}

// entry returns a record's file or a page's folder.
func (t modelTree) entry(key string) string {
	if key == "" || t.section(key) == "" {
		return ""
	}
	if isTranslationKey(key) {
		return strings.TrimSuffix(t.file(t.holder(key)), ".yaml") + ".de.yaml"
	}
	return path.Join(t.entry(t.holder(key)), path.Base(t[key][placeAttr]))
}

func (t modelTree) file(key string) string {
	if isPageKey(key) && t.section(key) != "" {
		return t.entry(key) + "/index.yaml"
	}
	return t.entry(key)
}

// faults lists what live must never have.
func (t modelTree) faults() []string {
	var faults []string
	holders := map[string]string{}
	unique := func(key, value string) {
		if other, taken := holders[value]; taken {
			faults = append(faults, fmt.Sprintf("%s and %s share %s", other, key, value))
		}
		holders[value] = key
	}
	for _, key := range sortedKeys(t) {
		r := t[key]
		if t.section(key) == "" {
			faults = append(faults, key+" is an orphan, or inside itself")
			continue
		}
		if unique(key, "path "+t.file(key)); key[0] == 'f' {
			continue
		}
		unique(key, "slug "+r["slug"]+path.Ext(key))
		unique(key, "code "+r["code"]+path.Ext(key))
		if t[r["ref"]] == nil {
			faults = append(faults, key+" refers to the missing "+r["ref"])
		}
	}
	return faults
}

// text returns a record's file. Its mark says which record it is, with or without an id.
func (r modelRecord) text(key string, withID bool) string {
	text := "mark: " + key + "\n"
	if withID {
		text = "id: " + key + "\n" + text
	}
	for _, field := range modelFields {
		if r[field] != "" {
			text += "# about " + field + "\n" + field + ": " + r[field] + "\n"
		}
	}
	return text
}

// A modelSnapshot is what a branch really holds.
type modelSnapshot struct {
	files map[string]string // by path
	tree  modelTree
	paths map[string]string // by key
	ids   map[string]string // by key, for the files that hold one
}

func readSnapshot(files map[string]string) (modelSnapshot, error) {
	s := modelSnapshot{files: files, tree: modelTree{}, paths: map[string]string{}, ids: map[string]string{}}
	keys := map[string]string{}
	for _, file := range sortedKeys(files) {
		r := modelRecord{}
		for line := range strings.Lines(files[file]) {
			if field, value, ok := strings.Cut(strings.TrimSpace(line), ": "); ok {
				r[field] = strings.Trim(value, `"'`)
			}
		}
		key := r["mark"]
		if key == "" {
			continue
		}
		if s.tree[key] != nil {
			return s, fmt.Errorf("%s is both at %s and at %s", key, s.paths[key], file)
		}
		s.tree[key], s.paths[key], s.ids[key], keys[file] = r, file, r["id"], key
		delete(r, "mark")
		delete(r, "id")
	}
	for key, file := range s.paths {
		if original, ok := strings.CutSuffix(key, ".de"); ok {
			if keys[strings.TrimSuffix(file, ".de.yaml")+".yaml"] != original {
				return s, fmt.Errorf("the translation at %s is not beside %s", file, original)
			}
			continue
		}
		if isPageKey(key) {
			file = path.Dir(file)
		}
		page := keys[path.Dir(file)+"/index.yaml"]
		if page == "" && path.Dir(file) != "." {
			return s, fmt.Errorf("%s has no page", file)
		}
		s.tree[key][placeAttr] = page + "/" + path.Base(file)
	}
	return s, nil
}
