package inspect

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// ListRequest has the fields of workspace.List, which documents them.
type ListRequest struct {
	request.Scope
	Folder    request.Selector
	Recursive bool
	After     content.Path
	Limit     int
}

// LookupRequest has the fields of workspace.Lookup, which documents them.
type LookupRequest struct {
	request.Scope
	Type  content.TypeName
	Field request.Field
	Value string
}

// ListResult has the fields of workspace.ListResult, which documents them.
type ListResult struct {
	txn.Report
	Entries []Entry
	Next    content.Path
}

// An EntryKind is "page", "record" or "asset".
type EntryKind string

// The kinds of entry.
const (
	PageEntry   EntryKind = "page"
	RecordEntry EntryKind = "record"
	AssetEntry  EntryKind = "asset"
)

// An Entry is one line of a listing.
type Entry struct {
	Path   content.Path     `json:"path"`
	Kind   EntryKind        `json:"kind"`
	ID     content.ID       `json:"id,omitempty"`
	Lang   content.Lang     `json:"lang,omitempty"`
	Type   content.TypeName `json:"type,omitempty"`
	Status status.Status    `json:"status,omitempty"`
	Change draft.Kind       `json:"change,omitempty"`
}

// List lists the folder.
func List(ctx context.Context, s txn.Session, r ListRequest) (ListResult, error) {
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (ListResult, error) {
		folder, err := lookup.Find(w, request.Scope{Dir: r.Dir}, cmp.Or(r.Folder, "."))
		if err != nil {
			return ListResult{}, err
		}
		lang, err := w.Live.Policy.ParseLang(r.Lang)
		if err != nil {
			return ListResult{}, err
		}
		var result ListResult
		for position, file := range listing(w, folder, r.Recursive, r.After) {
			entry, shown := entryAt(w, position, file)
			if !shown || r.Lang != "" && entry.Kind == RecordEntry && entry.Lang != lang {
				continue
			}
			if r.Limit > 0 && len(result.Entries) == r.Limit {
				return result, nil
			}
			result.Entries, result.Next = append(result.Entries, entry), position
		}
		if result.Next = ""; len(result.Entries) == 0 && r.After == "" {
			return result, w.Tx.NeedUser()
		}
		return result, nil
	})
}

// listing yields what is in a folder after a position. A position is a path,
// with a slash after a folder's, since that is the order Git keeps them in.
func listing(w *txn.Workspace, folder content.Path, recursive bool, after content.Path) func(func(content.Path, repo.File) bool) {
	var walk func(folder content.Path, yield func(content.Path, repo.File) bool) bool
	walk = func(folder content.Path, yield func(content.Path, repo.File) bool) bool {
		for _, child := range w.Work.Children(folder) {
			path := folder.Join(child.Name)
			position := path
			if child.Mode == repo.Folder {
				position += "/"
			}
			switch {
			case child.Mode == repo.Folder && recursive:
				if (position > after || after.Within(path)) && !walk(path, yield) {
					return false
				}
			case position > after && !yield(position, child.File):
				return false
			}
		}
		return true
	}
	return func(yield func(content.Path, repo.File) bool) {
		if file := w.Work.Entry(folder); file != nil {
			yield(folder, file.File)
		} else {
			walk(folder, yield)
		}
	}
}

func entryAt(w *txn.Workspace, path content.Path, file repo.File) (entry Entry, shown bool) {
	if file.Mode == repo.Folder {
		path = path[:len(path)-1]
		entry = Entry{Path: path, Kind: PageEntry}
		if page := w.WorkPage(path); page != nil && w.ShowsFile(page.Path) {
			entry, _ = entryAt(w, page.Path, page.File)
			entry.Path, entry.Kind = path, PageEntry
		}
		return entry, lookup.Knows(w, path)
	}
	entry = Entry{Path: path, Kind: AssetEntry, Status: status.Published}
	d := w.State.At(path)
	key, isRecord := w.Live.Identify(path)
	if d != nil || w.Live.File(path) != file {
		// The index speaks only for live's own files.
		key, isRecord = w.DraftAt(path).Key(), w.Work.Describe(path, file).Record
	}
	if d != nil {
		entry.Status, entry.Change = w.Review(d).Status, d.Kind()
	}
	if isRecord {
		entry.Kind, entry.ID, entry.Lang, entry.Type = RecordEntry, key.ID, key.Lang, w.Live.Policy.TypeOf(path).Name
	}
	return entry, w.ShowsFile(path)
}

// Lookup finds the records.
func Lookup(ctx context.Context, s txn.Session, r LookupRequest) (ListResult, error) {
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (ListResult, error) {
		lang, err := w.Live.Policy.ParseLang(r.Lang)
		if err != nil {
			return ListResult{}, err
		}
		view := w.Live
		if !w.IsLive() {
			view = view.At(ctx, w.Work.Hash)
		}
		paths, declared := view.Lookup(index.Query{Type: r.Type, Lang: lang, Folder: r.Dir, Field: string(r.Field), Value: r.Value})
		if !declared {
			return ListResult{}, cmp.Or(w.Tx.NeedUser(), error(problem.New(problem.Usage, "no such type has the unique field %q", r.Field).
				Try("only fields under unique in stet.yaml can be looked up")))
		}
		var result ListResult
		for _, path := range slices.Compact(paths) {
			if entry, shown := entryAt(w, path, w.Work.File(path)); shown {
				result.Entries = append(result.Entries, entry)
			}
		}
		return result, nil
	})
}
