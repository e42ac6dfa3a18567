package lookup

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

// PreferRecord is for a request about one record, whose selector Find took for found. If that
// is a folder, and the selector is also a record's ID, it returns that record's path. Otherwise it returns found.
func PreferRecord(w *txn.Workspace, scope request.Scope, selector request.Selector, found content.Path) content.Path {
	if !w.Work.IsFolder(found) || strings.HasSuffix(string(selector), "/") {
		return found
	}
	// Usually the name is no ID, or the page's own, and then the workspace need not be searched.
	key := content.Key{ID: content.ID(selector)}
	if len(w.Live.Claims(key.ID)) == 0 && len(w.State.Keyed(key)) == 0 {
		return found
	}
	path := PathOf(w, key)
	page := w.WorkPage(found)
	isPagesOwn := page != nil && page.Path == path
	if path == "" || isPagesOwn {
		return found
	}
	lang, _ := w.Live.Policy.ParseLang(scope.Lang) // Find has checked it
	path = w.Live.Policy.Names.InLanguage(path, lang)
	if !w.Work.Has(path) || !w.ShowsFile(path) {
		return found
	}
	return path
}

// NeedOneMeaning refuses a selector that is both a record's ID and a folder, for a request that could be about either.
func NeedOneMeaning(w *txn.Workspace, scope request.Scope, selector request.Selector, found content.Path) error {
	record := PreferRecord(w, scope, selector, found)
	if record == found {
		return nil
	}
	return problem.New(problem.Usage, "%s is both a record's ID and a folder", selector).
		Try("name the record as %s, or the folder as %s", problem.Shell(record), problem.Shell(found+"/"))
}
