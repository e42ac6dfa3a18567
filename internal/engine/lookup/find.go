package lookup

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// Find returns the path that text names: a file, a folder, or where a marked
// or moved record was. What the user may not read is not found.
func Find(w *txn.Workspace, scope request.Scope, text request.Selector) (content.Path, error) {
	lang, err := w.Live.Policy.ParseLang(scope.Lang)
	if err != nil {
		return "", err
	}
	paths, pathErr := Paths(w, scope, text)
	for _, path := range paths {
		if original, _ := w.Live.Policy.Split(path); lang != "" && path.MayBeRecord() {
			path = w.Live.Policy.Translation(original, lang)
		}
		if Knows(w, path) {
			return path, nil
		}
	}
	key := content.Key{ID: content.ID(text), Lang: lang}
	if path := PathOf(w, key); path != "" && w.ShowsFile(path) {
		return path, nil
	}
	if i := slices.IndexFunc(w.State.Keyed(key), w.Shows); i >= 0 {
		return w.State.Keyed(key)[i].Path(), nil
	}
	if pathErr != nil {
		return "", pathErr
	}
	return "", recordNotFound(w, text, lang, paths)
}

// Paths returns the paths that a selector can mean: from the user's folder first, then from the root.
func Paths(w *txn.Workspace, scope request.Scope, selector request.Selector) ([]content.Path, error) {
	text := string(selector)
	if text == "" {
		return nil, problem.New(problem.Usage, "no record was named").Try("give a path or an ID; to see them, run: stet ls -r")
	}
	if !w.Tx.Session.Remote && filepath.IsAbs(text) {
		if rest, ok := strings.CutPrefix(text, w.Tx.Site.Layout.Folder(w.Name())+string(filepath.Separator)); ok {
			text = "/" + filepath.ToSlash(rest)
		}
	}
	var paths []content.Path
	if scope.Dir != "" && !strings.HasPrefix(text, "/") {
		if near, err := content.ParsePath(string(scope.Dir) + "/" + text); err == nil {
			paths = append(paths, near)
		}
	}
	path, err := content.ParsePath(text)
	if err == nil {
		return append(paths, path), nil
	}
	if len(paths) > 0 {
		return paths, nil
	}
	return nil, problem.New(problem.Usage, "cannot use the path %q: %v", text, err).Try("give a path inside the content, such as news/launch.yaml")
}

// Knows reports whether the user can see anything at or under path.
func Knows(w *txn.Workspace, path content.Path) bool {
	if path == "" {
		return true
	}
	for file := range w.Work.Files(path) {
		if w.ShowsFile(file) {
			return true
		}
	}
	return slices.ContainsFunc(w.State.Drafts, func(d *draft.Draft) bool {
		return !d.Base.IsZero() && d.Base.Path.Within(path) && w.Shows(d)
	}) || slices.ContainsFunc(w.Unsaved, func(u site.Unsaved) bool { return u.Path.Within(path) && w.Reads(u.Path) })
}

// PathOf returns where the workspace has the record with key, or "".
func PathOf(w *txn.Workspace, key content.Key) content.Path {
	for _, d := range w.State.Keyed(key) {
		if !d.Work.IsZero() {
			return d.Work.Path
		}
	}
	has := func(path content.Path) bool {
		d := w.DraftAt(path)
		return d != nil && d.Key() == key
	}
	if path := w.Live.Find(key); w.IsLive() || has(path) {
		return path
	}
	// Live has moved or deleted it since, so it is among the files in which the two differ.
	for _, c := range w.Work.Diff(w.Live.Hash) {
		if !c.Old.IsZero() && has(c.Path) {
			return c.Path
		}
	}
	return ""
}

// RecordAt returns the one file that path stands for: itself, or a folder's own record.
func RecordAt(w *txn.Workspace, scope request.Scope, path content.Path) (*draft.Draft, error) {
	if w.Work.IsFolder(path) {
		page := w.WorkPage(path)
		if page == nil || !w.ShowsFile(page.Path) {
			return nil, problem.New(problem.Usage, "%s is a folder without a record of its own", cmp.Or(path, "/")).
				Try("name a file; to see them, run: stet ls %s", problem.Shell(cmp.Or(path, "/")))
		}
		found, err := Find(w, request.Scope{Lang: scope.Lang}, request.Selector("/"+page.Path))
		if path = found; err != nil {
			return nil, err
		}
	}
	if d := w.DraftAt(path); d != nil && w.ShowsFile(path) {
		return d, nil
	}
	if problems := w.UnsavedProblems(func(p content.Path) bool { return p == path }); len(problems) > 0 {
		return nil, problems
	}
	gone := problem.New(problem.NotFound, "it is marked for deletion in workspace %s", w.Name()).At(path)
	if d := w.State.From(path); d != nil && !d.Work.IsZero() {
		gone.Message = "it was moved to " + string(d.Work.Path)
		return nil, gone.Try("name it by its new path")
	}
	return nil, gone.Try("to keep it, run: stet discard -w %s %s", w.Name(), problem.Shell(path))
}

// Record is find for a request about one file.
func Record(w *txn.Workspace, scope request.Scope, text request.Selector) (*draft.Draft, error) {
	path, err := Find(w, scope, text)
	if err != nil {
		return nil, err
	}
	return RecordAt(w, scope, path)
}

// NewPath reads the path of something that is not there yet: from the user's
// folder, unless only the reading from the root leads into a folder that exists.
func NewPath(w *txn.Workspace, scope request.Scope, text request.Selector) (content.Path, error) {
	paths, err := Paths(w, scope, text)
	if err != nil {
		return "", err
	}
	first, last := paths[0], paths[len(paths)-1]
	top, _, nested := strings.Cut(string(last), "/")
	if (nested || w.Work.IsFolder(last)) && w.Work.IsFolder(content.Path(top)) && !w.Work.Has(scope.Dir.Join(top)) && last != "" {
		return last, nil
	}
	return first, nil
}

func NoFields(path content.Path) error {
	return problem.New(problem.Usage, "it is an asset, and has no fields").At(path).
		Try("a record is a .yaml or .yml file, or a .md file with front matter")
}
