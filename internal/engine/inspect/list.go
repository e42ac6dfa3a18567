package inspect

import (
	"cmp"
	"context"
	"iter"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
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

// List returns a page of what the user may read in a folder, in Git's order.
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
			inOtherLanguage := r.Lang != "" && entry.Kind == RecordEntry && entry.Lang != lang
			if !shown || inOtherLanguage {
				continue
			}
			if r.Limit > 0 && len(result.Entries) == r.Limit {
				return result, nil
			}
			result.Entries = append(result.Entries, entry)
			result.Next = position
		}
		result.Next = "" // that was the last page
		if len(result.Entries) == 0 && r.After == "" {
			return result, w.Tx.NeedUser() // an anonymous user who sees nothing is asked to sign in
		}
		return result, nil
	})
}

// listing yields what is in a folder after a position. A position is a path,
// with a slash after a folder's, since that is the order Git keeps them in.
func listing(w *txn.Workspace, folder content.Path, recursive bool, after content.Path) iter.Seq2[content.Path, repo.File] {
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
				hasMore := position > after || after.Within(path)
				if hasMore && !walk(path, yield) {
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

// entryAt describes what a listing has at a position, and reports whether the user may see it.
func entryAt(w *txn.Workspace, position content.Path, file repo.File) (entry Entry, shown bool) {
	if file.Mode != repo.Folder {
		return fileEntry(w, position, file), w.ShowsFile(position)
	}
	folder := position[:len(position)-len("/")]
	if page := w.WorkPage(folder); page != nil && w.ShowsFile(page.Path) {
		entry = fileEntry(w, page.Path, page.File)
	}
	entry.Path = folder
	entry.Kind = PageEntry
	return entry, lookup.Knows(w, folder)
}

func fileEntry(w *txn.Workspace, path content.Path, file repo.File) Entry {
	entry := Entry{Path: path, Kind: AssetEntry, Status: status.Published}
	d := w.State.At(path)
	key, isRecord := w.Live.Identify(path)
	if d != nil || w.Live.File(path) != file {
		// The index knows only live's own files.
		own := w.DraftAt(path)
		key = own.Key()
		entry.Status = report.StatusOf(w, own)
		isRecord = w.Work.Describe(path, file).Record
	}
	if d != nil {
		entry.Change = d.Kind()
	}
	if isRecord {
		entry.Kind = RecordEntry
		entry.ID, entry.Lang = key.ID, key.Lang
		entry.Type = w.Live.Policy.TypeOf(path).Name
	}
	return entry
}
