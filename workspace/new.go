package workspace

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/repo"
)

// New makes a record. It gets an ID unless Set gives it one.
type New struct {
	Scope
	Path Selector `json:"path"`
	// Set holds FIELD=TEXT and FIELD:=YAML.
	Set []Assignment `json:"set,omitempty"`
}

// Run makes the record.
func (r New) Run(ctx context.Context, s Session) (EditResult, error) {
	assignments, err := parseAssignments(r.Set)
	if err != nil {
		return EditResult{}, err
	}
	return write(ctx, s, func(op *operation) (EditResult, error) {
		b, path, err := op.locateNew(r.Scope, r.Path)
		if err != nil {
			return EditResult{}, err
		}
		if !path.MayBeRecord() {
			return EditResult{}, problem.New(problem.Usage, "a record's name ends in .yaml, .yml or .md").At(path).
				Try("add one of those; to add an asset, put it in the folder or use stet save --file")
		}
		all, idField := assignments, op.live.Policy.TypeOf(path).ID
		_, lang := op.live.Policy.Split(path)
		if idField != nil && lang == "" && !slices.ContainsFunc(all, func(a record.Assignment) bool { return slices.Equal(a.Field, idField) }) {
			all = slices.Insert(slices.Clone(all), 0, record.Assignment{Field: idField, Value: record.Text(string(newID()))})
		}
		var data []byte
		if path.IsMarkdown() && len(all) == 0 {
			data = []byte("---\n---\n")
		}
		if data, err = assignFields(b, path, data, all); err != nil {
			return EditResult{}, err
		}
		return b.save(b.editor(op.guard.User).Pair([]repo.Change{{Path: path, New: b.addFile(data, repo.Regular)}})...)
	})
}

func newID() ID { return ID(uuid.NewString()) }

// locateNew returns the path of a file that is to be made, and the branch to make it on.
func (op *operation) locateNew(scope Scope, text Selector) (*branch, Path, error) {
	b, err := op.open(scope.Workspace)
	if err != nil {
		return nil, "", err
	}
	lang, err := op.live.Policy.ParseLang(scope.Lang)
	if err != nil {
		return nil, "", err
	}
	path, err := b.newPath(scope, text)
	if err != nil {
		return nil, "", err
	}
	if original, _ := op.live.Policy.Split(path); lang != "" && path.MayBeRecord() {
		path = op.live.Policy.Translation(original, lang)
	}
	if b, err = b.branchFor(path); err != nil {
		return nil, "", err
	}
	if b.Work.Has(path) && !b.knows(path) {
		return nil, "", op.guard.Lacks(acl.Read, path)
	}
	if path == "" || b.Work.Has(path) {
		return nil, "", problem.New(problem.Invalid, "the path is taken").At(path).Try("choose another, or change what is there with stet set")
	}
	return b, path, nil
}

func (b *branch) addFile(data []byte, mode repo.Mode) repo.File {
	return repo.File{Hash: b.op.batch.AddBlob(data), Mode: mode}
}
