package lookup

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

// Find returns the path that selector names: a file, a folder, or where a marked
// or moved record was. What the user may not read is not found.
func Find(w *txn.Workspace, scope request.Scope, selector request.Selector) (content.Path, error) {
	if path, found := TryFind(w, scope, selector); found {
		return path, nil
	}
	lang, err := w.Live.Policy.ParseLang(scope.Lang)
	if err != nil {
		return "", err
	}
	paths, err := Paths(w, scope, selector)
	if err != nil {
		return "", err
	}
	return "", recordNotFound(w, selector, lang, paths)
}

// TryFind is Find for a caller that would drop the error. It spares the search
// for what the user may have meant, which reads many names.
func TryFind(w *txn.Workspace, scope request.Scope, selector request.Selector) (path content.Path, found bool) {
	lang, err := w.Live.Policy.ParseLang(scope.Lang)
	if err != nil {
		return "", false
	}
	paths, _ := Paths(w, scope, selector) // an ID need not be a path
	for _, path := range paths {
		path = w.Work.InLanguage(path, lang)
		if Knows(w, path) {
			return path, true
		}
	}

	key := content.Key{ID: content.ID(selector), Lang: lang}
	if path := PathOf(w, key); path != "" && w.ShowsFile(path) {
		return path, true
	}
	// A record that is marked for deletion has a draft, but no file.
	for _, d := range w.State.Keyed(key) {
		if w.Shows(d) {
			return d.Path(), true
		}
	}
	// A page that is in no default language is found in the first that it has.
	for _, path := range w.Live.WithoutOriginal(key.ID) {
		if lang == "" && w.Work.Has(path) && w.ShowsFile(path) {
			return path, true
		}
	}
	return "", false
}

// Knows reports whether the user can see anything at or under path: a file, a
// draft that was moved or deleted from there, or an unsaved edit.
func Knows(w *txn.Workspace, path content.Path) bool {
	if path == "" {
		return true
	}
	for file := range w.Work.Files(path) {
		if w.ShowsFile(file) {
			return true
		}
	}
	for _, d := range w.State.Drafts {
		if !d.Base.IsZero() && d.Base.Path.Within(path) && w.Shows(d) {
			return true
		}
	}
	for _, u := range w.Unsaved {
		if u.Path.Within(path) && w.Reads(u.Path) {
			return true
		}
	}
	return false
}

// PathOf returns where the workspace has the record with key, or "".
func PathOf(w *txn.Workspace, key content.Key) content.Path {
	for _, d := range w.State.Keyed(key) {
		if !d.Work.IsZero() {
			return d.Work.Path
		}
	}
	isAt := func(path content.Path) bool {
		d := w.DraftAt(path)
		return d != nil && d.Key() == key
	}
	onLive := w.Live.Find(key)
	if w.IsLive() || isAt(onLive) {
		return onLive
	}
	// Live has moved or deleted it since, so it is among the files in which the two differ.
	for _, change := range w.Work.Diff(w.Live.Hash) {
		if !change.Old.IsZero() && isAt(change.Path) {
			return change.Path
		}
	}
	return ""
}
