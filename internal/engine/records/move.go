package records

import (
	"context"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// MoveRequest has the fields of workspace.Move, which documents them.
type MoveRequest struct {
	request.Scope
	Record  request.Selector
	Dest    request.Selector
	IfMatch repo.Hash
}

// Move moves the record.
func Move(ctx context.Context, s txn.Session, r MoveRequest) (report.Edit, error) {
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		w, path, err := locate(tx, r.Scope, r.Record, false)
		if err != nil {
			return report.Edit{}, err
		}
		if err := matchesAt(w, r.Scope, path, r.IfMatch); err != nil {
			return report.Edit{}, err
		}
		from, to, err := routeOf(w, r.Scope, path, r.Dest)
		if err != nil {
			return report.Edit{}, err
		}
		var edits []*edit.Edit
		for path, file := range w.Work.Files(from) {
			edits = append(edits, &edit.Edit{From: w.DraftAt(path), To: draft.Placed{Path: path.Rebase(from, to), File: file}})
		}
		return apply(w, edits...)
	})
}

func matchesAt(w *txn.Workspace, scope request.Scope, path content.Path, hash repo.Hash) error {
	if hash.IsZero() {
		return nil
	}
	d, err := lookup.RecordAt(w, scope, path)
	if err != nil {
		return err
	}
	return matches(d, hash)
}

// routeOf says what a move or a copy takes, and where to. A page's record stands for its folder.
func routeOf(w *txn.Workspace, scope request.Scope, from content.Path, dest request.Selector) (_, to content.Path, err error) {
	if to, err = lookup.NewPath(w, scope, dest); err != nil {
		return "", "", err
	}
	usage := func(hint, format string, args ...any) (content.Path, content.Path, error) {
		return "", "", problem.New(problem.Usage, format, args...).At(from).Try("%s", hint)
	}
	if !w.Work.Has(from) {
		_, err = lookup.RecordAt(w, scope, from)
		return "", "", err
	}
	rules, into := w.Live.Policy, w.Work.IsFolder(to) || strings.HasSuffix(string(dest), "/")
	if file := w.Work.Entry(from); file != nil && file.Page && (into || !to.MayBeRecord() || rules.IsPageRecord(to) && to.Dir() != from.Dir()) {
		if from = from.Dir(); rules.IsPageRecord(to) {
			to, into = to.Dir(), false
		}
	}
	if into {
		to = to.Join(from.Name())
	}
	_, fromLang := rules.Split(from)
	_, toLang := rules.Split(to)
	switch folder := w.Work.IsFolder(from); {
	case from == "" || to == "":
		return usage("name a page or a record under it", "the root cannot be moved, copied or replaced")
	case to == from:
		return usage("name another place", "it is there already")
	case folder && to.Within(from):
		return usage("name a place outside it", "a page cannot go inside itself")
	case folder && w.Work.Has(to):
		return "", "", problem.New(problem.Invalid, "the path is taken").At(to).Try("choose another, or move or remove what is there")
	case !folder && (from.IsYAML() != to.IsYAML() || from.IsMarkdown() != to.IsMarkdown()):
		return usage("keep the extension, or end the destination with / to name a folder", "%s would be another kind of file", to)
	case !folder && fromLang != toLang:
		return usage("stet translate makes a translation", "%s would be in another language", to)
	}
	return from, to, nil
}
