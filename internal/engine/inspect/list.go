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
	"github.com/stet-content/stet/internal/format/record"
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
	Type      content.TypeName
	Fields    request.FieldList
	Fallback  bool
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
	// Fields has those of the fields that were asked for which the record has.
	Fields *FieldValues `json:"fields,omitempty"`
}

// List returns a page of what the user may read in a folder, in Git's order.
func List(ctx context.Context, s txn.Session, r ListRequest) (ListResult, error) {
	return save.ReadIn(ctx, s, r.Workspace, func(w *txn.Workspace) (ListResult, error) {
		folder, err := lookup.Find(w, request.Scope{Dir: r.Dir}, cmp.Or(r.Folder, "."))
		if err != nil {
			return ListResult{}, err
		}
		result, seesFolder, err := listFolder(w, folder, r)
		if err == nil && !seesFolder {
			err = w.Tx.NeedUser() // an anonymous user who sees nothing is asked to sign in
		}
		return result, err
	})
}

// listFolder also reports whether the user may see anything there, be it asked for or not.
func listFolder(w *txn.Workspace, folder content.Path, r ListRequest) (result ListResult, seesFolder bool, err error) {
	lang, langErr := w.Live.Policy.LanguageCode(r.Lang)
	fields, fieldsErr := record.ParseFields(string(r.Fields))
	if err := cmp.Or(langErr, fieldsErr, w.Live.Policy.CheckTypeName(r.Type)); err != nil {
		return result, false, err
	}
	positions := listing(w, folder, r.Recursive, r.After)
	translate := func(it item) (item, bool) { return it, true }
	if lang != "" {
		view := newLanguageView(w, folder, lang, r)
		positions, translate = view.positions(r.After), view.translate
	}

	for position, file := range positions {
		it, shown := itemAt(w, position, file)
		if !shown {
			continue
		}
		seesFolder = true
		it, listed := translate(it)
		if !listed || !it.hasType(r.Type) {
			continue
		}
		if r.Limit > 0 && len(result.Entries) == r.Limit {
			return result, true, nil
		}
		if fields != nil && it.record != "" {
			it.Fields = valuesOf(w, it.record, fields)
		}
		result.Entries = append(result.Entries, it.Entry)
		result.Next = position
	}
	result.Next = "" // that was the last page
	return result, seesFolder, nil
}

// hasType is true of everything if no type is asked for.
func (it item) hasType(name content.TypeName) bool {
	hasIt := it.record != "" && it.Type == name
	return hasIt || name == ""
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

// itemAt describes what a listing has at a position, and reports whether the user may see it.
func itemAt(w *txn.Workspace, position content.Path, file repo.File) (it item, shown bool) {
	if file.Mode != repo.Folder {
		return fileItem(w, position, file), w.ShowsFile(position)
	}
	folder := position[:len(position)-len("/")]
	if page := pageRecord(w, folder); page != nil && w.ShowsFile(page.Path) {
		it = fileItem(w, page.Path, page.File)
	}
	it.Path = folder
	it.Kind = PageEntry
	return it, lookup.Knows(w, folder)
}

// pageRecord returns a folder's own record, which in a language folder is a translation, or nil.
func pageRecord(w *txn.Workspace, folder content.Path) *index.Entry {
	names := w.Live.Policy.Names
	if _, inLanguageFolder := names.BranchOf(folder); !inLanguageFolder {
		return w.WorkPage(folder)
	}
	for _, path := range names.PageRecordPaths(folder) {
		if entry := w.Work.Entry(path); entry != nil && entry.Record {
			return entry
		}
	}
	return nil
}

func fileItem(w *txn.Workspace, path content.Path, file repo.File) item {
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
	if !isRecord {
		return item{Entry: entry}
	}
	entry.Kind = RecordEntry
	entry.ID, entry.Lang = key.ID, key.Lang
	entry.Type = w.Live.Policy.TypeOf(path).Name
	return item{Entry: entry, record: path}
}
