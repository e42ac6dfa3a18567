package workspace

import (
	"cmp"
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// List lists what the user may read in a folder, in Git's order.
type List struct {
	Scope
	// Folder defaults to the scope's Dir.
	Folder Selector `json:"folder,omitempty"`
	// Recursive lists every file under the folder, instead of its files and pages.
	Recursive bool `json:"recursive,omitempty"`
	// After continues a listing from its Next. Limit 0 means no limit.
	After Path `json:"after,omitempty"`
	Limit int  `json:"limit,omitempty"`
}

// Lookup finds records by the value of a unique field.
type Lookup struct {
	Scope
	// Type may be left out.
	Type  TypeName `json:"type,omitempty"`
	Field Field    `json:"field"`
	Value string   `json:"value"`
}

// A ListResult is one page of a listing.
type ListResult struct {
	Report
	Entries []Entry `json:"entries"`
	// Next is "" if that was all, and otherwise the After for the rest.
	Next Path `json:"next,omitempty"`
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
	Path   Path       `json:"path"`
	Kind   EntryKind  `json:"kind"`
	ID     ID         `json:"id,omitempty"`
	Lang   Lang       `json:"lang,omitempty"`
	Type   TypeName   `json:"type,omitempty"`
	Status Status     `json:"status,omitempty"`
	Change ChangeKind `json:"change,omitempty"`
}

// Run lists the folder.
func (r List) Run(ctx context.Context, s Session) (ListResult, error) {
	return readIn(ctx, s, r.Workspace, func(b *branch) (ListResult, error) {
		folder, err := b.find(Scope{Dir: r.Dir}, cmp.Or(r.Folder, "."))
		if err != nil {
			return ListResult{}, err
		}
		lang, err := b.Live.Policy.ParseLang(r.Lang)
		if err != nil {
			return ListResult{}, err
		}
		var result ListResult
		for position, file := range listing(b, folder, r.Recursive, r.After) {
			entry, shown := b.entry(position, file)
			if !shown || r.Lang != "" && entry.Kind == RecordEntry && entry.Lang != lang {
				continue
			}
			if r.Limit > 0 && len(result.Entries) == r.Limit {
				return result, nil
			}
			result.Entries, result.Next = append(result.Entries, entry), position
		}
		if result.Next = ""; len(result.Entries) == 0 && r.After == "" {
			return result, b.op.needUser()
		}
		return result, nil
	})
}

// listing yields what is in a folder after a position. A position is a path,
// with a slash after a folder's, since that is the order Git keeps them in.
func listing(b *branch, folder Path, recursive bool, after Path) func(func(Path, repo.File) bool) {
	var walk func(folder Path, yield func(Path, repo.File) bool) bool
	walk = func(folder Path, yield func(Path, repo.File) bool) bool {
		for _, child := range b.Work.Children(folder) {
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
	return func(yield func(Path, repo.File) bool) {
		if file := b.Work.Entry(folder); file != nil {
			yield(folder, file.File)
		} else {
			walk(folder, yield)
		}
	}
}

func (b *branch) entry(path Path, file repo.File) (entry Entry, shown bool) {
	if file.Mode == repo.Folder {
		path = path[:len(path)-1]
		entry = Entry{Path: path, Kind: PageEntry}
		if page := b.WorkPage(path); page != nil && b.showsFile(page.Path) {
			entry, _ = b.entry(page.Path, page.File)
			entry.Path, entry.Kind = path, PageEntry
		}
		return entry, b.knows(path)
	}
	entry = Entry{Path: path, Kind: AssetEntry, Status: status.Published}
	d := b.State.At(path)
	key, isRecord := b.Live.Identify(path)
	if d != nil || b.Live.File(path) != file {
		// The index speaks only for live's own files.
		key, isRecord = b.DraftAt(path).Key(), b.Work.Describe(path, file).Record
	}
	if d != nil {
		entry.Status, entry.Change = b.review(d).Status, d.Kind()
	}
	if isRecord {
		entry.Kind, entry.ID, entry.Lang, entry.Type = RecordEntry, key.ID, key.Lang, b.Live.Policy.TypeOf(path).Name
	}
	return entry, b.showsFile(path)
}

// Run finds the records.
func (r Lookup) Run(ctx context.Context, s Session) (ListResult, error) {
	return readIn(ctx, s, r.Workspace, func(b *branch) (ListResult, error) {
		lang, err := b.Live.Policy.ParseLang(r.Lang)
		if err != nil {
			return ListResult{}, err
		}
		view := b.Live
		if !b.isLive() {
			view = view.At(ctx, b.Work.Hash)
		}
		paths, declared := view.Lookup(index.Query{Type: r.Type, Lang: lang, Folder: r.Dir, Field: string(r.Field), Value: r.Value})
		if !declared {
			return ListResult{}, cmp.Or(b.op.needUser(), error(problem.New(problem.Usage, "no such type has the unique field %q", r.Field).
				Try("only fields under unique in stet.yaml can be looked up")))
		}
		var result ListResult
		for _, path := range slices.Compact(paths) {
			if entry, shown := b.entry(path, b.Work.File(path)); shown {
				result.Entries = append(result.Entries, entry)
			}
		}
		return result, nil
	})
}
