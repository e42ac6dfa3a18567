package index

import (
	"iter"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/repo"
)

// Original returns the file that path translates or, if the tree has none, where
// that would be. Any other path is given back.
func (t Tree) Original(path content.Path) content.Path {
	return t.Policy.Names.FindOriginal(path, t.Has)
}

// Translations returns the translations that the tree has of original.
func (t Tree) Translations(original content.Path) []*Entry {
	names := t.Policy.Names
	// The original need not be in this tree.
	exists := func(path content.Path) bool { return path == original || t.Has(path) }
	var found []*Entry
	for _, translation := range names.FindTranslations(original, t.namesIn) {
		e := t.Entry(translation.Path)
		if e != nil && e.Lang != "" && names.FindOriginal(e.Path, exists) == original {
			found = append(found, e)
		}
	}
	return found
}

// InLanguage returns where the tree has the same record as at path in lang, or
// else where that would go. An asset, and lang "", give path back.
func (t Tree) InLanguage(path content.Path, lang content.Lang) content.Path {
	names := t.Policy.Names
	if !names.HasContentKey() || lang == "" || !names.MayBeRecord(path) {
		return names.InLanguage(path, lang)
	}
	if names.Lang(path) == lang && t.Has(path) {
		return path
	}
	original := t.Original(path)
	for _, e := range t.Translations(original) {
		if e.Lang == lang {
			return e.Path
		}
	}
	return names.NewTranslation(original, lang, t.namesIn)
}

// Branches returns the language folders that have a counterpart of a folder.
func (t Tree) Branches(folder content.Path) []naming.Branch {
	names := t.Policy.Names
	lacksIt := func(b naming.Branch) bool {
		// A more specific layout may give that folder another original.
		counterpart := b.ToTranslation(folder)
		return !t.IsFolder(counterpart) || names.OriginalPlace(counterpart) != folder
	}
	return slices.DeleteFunc(names.Branches(folder, t.namesIn), lacksIt)
}

// FilesInAllLanguages is Files for a folder and its counterparts in the language folders.
func (t Tree) FilesInAllLanguages(folder content.Path) iter.Seq2[content.Path, repo.File] {
	folders := []content.Path{folder}
	for _, branch := range t.Branches(folder) {
		if counterpart := branch.ToTranslation(folder); !counterpart.Within(folder) {
			folders = append(folders, counterpart)
		}
	}
	return func(yield func(content.Path, repo.File) bool) {
		for _, folder := range folders {
			for path, file := range t.Files(folder) {
				if !yield(path, file) {
					return
				}
			}
		}
	}
}

// namesIn is the tree's naming.Lister.
func (t Tree) namesIn(folder content.Path, prefix string) []string {
	children := t.Children(folder)
	start, _ := slices.BinarySearchFunc(children, prefix, func(child repo.Entry, prefix string) int {
		// Git sorts a folder as if its name ended in a slash.
		if child.Mode == repo.Folder {
			return strings.Compare(child.Name+"/", prefix)
		}
		return strings.Compare(child.Name, prefix)
	})
	var names []string
	for _, child := range children[start:] {
		if !strings.HasPrefix(child.Name, prefix) {
			break
		}
		names = append(names, child.Name)
	}
	return names
}

// withOriginal returns e with Original set to the name that this tree has for it.
// Entries are shared between trees, so one that differs is a copy.
func (t Tree) withOriginal(e *Entry) *Entry {
	if e == nil || e.Lang == "" || !t.Policy.Names.HasContentKey() {
		return e
	}
	original := t.Original(e.Path)
	if original == e.Original {
		return e
	}
	own := *e
	own.Original = original
	return &own
}
