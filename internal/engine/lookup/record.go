package lookup

import (
	"cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/internal/store/draft"
)

// Record is Find for a request about one file. A file with no draft is returned
// as an empty draft.
func Record(w *txn.Workspace, scope request.Scope, selector request.Selector) (*draft.Draft, error) {
	path, err := Find(w, scope, selector)
	if err != nil {
		return nil, err
	}
	return RecordAt(w, scope, PreferRecord(w, scope, selector, path))
}

// TryRecord is Record for a caller that would drop the error, as TryFind is.
func TryRecord(w *txn.Workspace, scope request.Scope, selector request.Selector) (d *draft.Draft, found bool) {
	path, found := TryFind(w, scope, selector)
	if !found {
		return nil, false
	}
	d, err := RecordAt(w, scope, PreferRecord(w, scope, selector, path))
	return d, err == nil
}

// RecordAt returns the one file that path stands for: itself, or a folder's own record.
func RecordAt(w *txn.Workspace, scope request.Scope, path content.Path) (*draft.Draft, error) {
	if w.Work.IsFolder(path) {
		var err error
		if path, err = pageRecord(w, path, scope.Lang); err != nil {
			return nil, err
		}
	}
	if d := w.DraftAt(path); d != nil && w.ShowsFile(path) {
		return d, nil
	}

	// Find knows the path, but the workspace has no file there. Say why.
	unsaved := w.UnsavedProblems(func(p content.Path) bool { return p == path })
	if len(unsaved) > 0 {
		return nil, unsaved
	}
	if d := w.State.From(path); d != nil && !d.Work.IsZero() {
		return nil, problem.New(problem.NotFound, "it was moved to %s", d.Work.Path).At(path).Try("name it by its new path")
	}
	return nil, problem.New(problem.NotFound, "it is marked for deletion in workspace %s", w.Name()).At(path).
		Try("to keep it, run: %s", problem.Stet("discard", "-w", w.Name(), path))
}

// pageRecord returns the path of a folder's own record, in a language.
func pageRecord(w *txn.Workspace, folder content.Path, lang content.Lang) (content.Path, error) {
	page := w.WorkPage(folder)
	if page == nil || !w.ShowsFile(page.Path) {
		shown := cmp.Or(folder, "/")
		return "", problem.New(problem.Usage, "%s is a folder without a record of its own", shown).
			Try("name a file; to see them, run: %s", problem.Stet("ls", shown))
	}
	return Find(w, request.Scope{Lang: lang}, request.Selector("/"+page.Path))
}

// NoFields refuses a request for the fields of an asset.
func NoFields(names *naming.Scheme, path content.Path) error {
	return problem.New(problem.Usage, "it is an asset, and has no fields").At(path).
		Try("a record is %s", names.DescribeRecords())
}
