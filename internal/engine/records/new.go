package records

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/repo"
)

// NewRequest has the fields of workspace.New, which documents them.
type NewRequest struct {
	request.Scope
	Path request.Selector
	Set  []request.Assignment
}

// New makes the record.
func New(ctx context.Context, s txn.Session, r NewRequest) (report.Edit, error) {
	assignments, err := parseAssignments(r.Set)
	if err != nil {
		return report.Edit{}, err
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		w, path, err := locateNew(tx, r.Scope, r.Path)
		if err != nil {
			return report.Edit{}, err
		}
		if !path.MayBeRecord() {
			return report.Edit{}, problem.New(problem.Usage, "a record's name ends in .yaml, .yml or .md").At(path).
				Try("add one of those; to add an asset, put it in the folder or use stet save --file")
		}
		all, idField := assignments, tx.Live.Policy.TypeOf(path).ID
		_, lang := tx.Live.Policy.Split(path)
		if idField != nil && lang == "" && !slices.ContainsFunc(all, func(a record.Assignment) bool { return slices.Equal(a.Field, idField) }) {
			all = slices.Insert(slices.Clone(all), 0, record.Assignment{Field: idField, Value: record.Text(string(newID()))})
		}
		var data []byte
		if path.IsMarkdown() && len(all) == 0 {
			data = []byte("---\n---\n")
		}
		if data, err = assignFields(w, path, data, all); err != nil {
			return report.Edit{}, err
		}
		return apply(w, save.Editor(w, tx.Guard.User).Pair([]repo.Change{{Path: path, New: w.AddFile(data, repo.Regular)}})...)
	})
}

func newID() content.ID { return content.ID(uuid.NewString()) }

// locateNew returns the path of a file that is to be made, and the branch to make it on.
func locateNew(tx *txn.Tx, scope request.Scope, text request.Selector) (*txn.Workspace, content.Path, error) {
	w, err := save.Open(tx, scope.Workspace)
	if err != nil {
		return nil, "", err
	}
	lang, err := tx.Live.Policy.ParseLang(scope.Lang)
	if err != nil {
		return nil, "", err
	}
	path, err := lookup.NewPath(w, scope, text)
	if err != nil {
		return nil, "", err
	}
	if original, _ := tx.Live.Policy.Split(path); lang != "" && path.MayBeRecord() {
		path = tx.Live.Policy.Translation(original, lang)
	}
	if w, err = lookup.WorkspaceFor(w, path); err != nil {
		return nil, "", err
	}
	if w.Work.Has(path) && !lookup.Knows(w, path) {
		return nil, "", tx.Guard.Lacks(acl.Read, path)
	}
	if path == "" || w.Work.Has(path) {
		return nil, "", problem.New(problem.Invalid, "the path is taken").At(path).Try("choose another, or change what is there with stet set")
	}
	return w, path, nil
}
