package inspect

import (
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/index"
)

// LookupRequest has the fields of workspace.Lookup, which documents them.
type LookupRequest struct {
	request.Scope
	Type  content.TypeName
	Field request.Field
	Value string
}

// Lookup finds records by the value of a unique field.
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
			if err := w.Tx.NeedUser(); err != nil {
				return ListResult{}, err
			}
			return ListResult{}, problem.New(problem.Usage, "no such type has the unique field %q", r.Field).
				Try("only fields under unique in stet.yaml can be looked up")
		}
		var result ListResult
		for _, path := range slices.Compact(paths) {
			if it, shown := itemAt(w, path, w.Work.File(path)); shown {
				result.Entries = append(result.Entries, it.Entry)
			}
		}
		return result, nil
	})
}
