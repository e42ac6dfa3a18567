package records

import (
	"context"
	"fmt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// SetRequest has the fields of workspace.Set, which documents them.
type SetRequest struct {
	request.Scope
	Record        request.Selector
	Set           []request.Assignment
	Unset         []request.Field
	IgnoreMissing bool
	Live          bool
	IfMatch       repo.Hash
}

// Set edits the record.
func Set(ctx context.Context, s txn.Session, r SetRequest) (report.Edit, error) {
	assignments, err := parseAssignments(r.Set)
	if err != nil {
		return report.Edit{}, err
	}
	if len(r.Set)+len(r.Unset) == 0 && !r.IgnoreMissing {
		return report.Edit{}, problem.List{problem.New(problem.Usage, "there is nothing to set").Try("add FIELD=VALUE or --unset FIELD")}
	}
	return txn.Write(ctx, s, func(tx *txn.Tx) (report.Edit, error) {
		w, d, err := locateRecord(tx, r.Scope, r.Record, r.Live, r.IfMatch)
		if err != nil {
			return report.Edit{}, err
		}
		path := d.Work.Path
		if !d.Work.Mode.IsFile() || !path.IsYAML() && !path.IsMarkdown() {
			return report.Edit{}, lookup.NoFields(path)
		}
		noteLookalikes(w, d, assignments)
		data, err := assignFields(w, path, w.Work.Data(d.Work.File), assignments)
		if err == nil {
			data, err = unsetFields(w, path, data, r.Unset, r.IgnoreMissing)
		}
		if err != nil {
			return report.Edit{}, err
		}
		e := &edit.Edit{From: d, To: draft.Placed{Path: path, File: w.AddFile(data, d.Work.Mode)}}
		e.Objections = keptFieldsChanged(w, d, e.To)
		return apply(w, e)
	})
}

// locateRecord is locate for an edit of one file.
func locateRecord(tx *txn.Tx, scope request.Scope, text request.Selector, inPlace bool, ifMatch repo.Hash) (*txn.Workspace, *draft.Draft, error) {
	w, path, err := locate(tx, scope, text, inPlace)
	if err != nil {
		return nil, nil, err
	}
	d, err := lookup.RecordAt(w, scope, path)
	if err != nil {
		return nil, nil, err
	}
	return w, d, matches(d, ifMatch)
}

func matches(d *draft.Draft, hash repo.Hash) error {
	if hash.IsZero() || d.Work.Hash == hash {
		return nil
	}
	return problem.New(problem.Conflict, "it has changed since you read it").At(d.Path()).Try("read it again, then repeat the edit")
}

func parseAssignments(args []request.Assignment) ([]record.Assignment, error) {
	var (
		assignments []record.Assignment
		faults      problem.List
	)
	for _, arg := range args {
		a, err := record.ParseAssignment(string(arg))
		assignments, faults = append(assignments, a), append(faults, problem.From(err)...)
	}
	return assignments, faults.Err()
}

func assignFields(w *txn.Workspace, path content.Path, data []byte, assignments []record.Assignment) (_ []byte, err error) {
	for _, a := range assignments {
		if data, err = record.Set(path, data, a.Field, a.Value, w.Work.Limits); err != nil {
			return nil, err
		}
	}
	return data, nil
}

// noteLookalikes remarks on a new field whose name is one slip from another's.
func noteLookalikes(w *txn.Workspace, d *draft.Draft, assignments []record.Assignment) {
	root := w.Work.Fields(w.Work.Describe(d.Work.Path, d.Work.File))
	for _, a := range assignments {
		last := len(a.Field) - 1
		if last < 0 || root.At(a.Field) != nil || root.At(a.Field[:last]) == nil {
			continue
		}
		for _, pair := range root.At(a.Field[:last]).Pairs {
			if problem.OneSlip(pair.Key, a.Field[last].Key) {
				w.Tx.Note(fmt.Sprintf("%s is a new field; if you meant %s, remove it with --unset %s",
					a.Field, append(a.Field[:last:last], record.Key(pair.Key)...), problem.Shell(a.Field.String())))
				break
			}
		}
	}
}

func unsetFields(w *txn.Workspace, path content.Path, data []byte, names []request.Field, ignoreMissing bool) ([]byte, error) {
	for _, name := range names {
		field, err := record.ParseField(string(name))
		if err != nil {
			return nil, err
		}
		without, err := record.Unset(path, data, field, w.Work.Limits)
		if ignoreMissing && problem.From(err).Kind() == problem.NotFound {
			continue
		}
		if data = without; err != nil {
			return nil, err
		}
	}
	return data, nil
}

// keptFieldsChanged refuses to set in a workspace what a publish would not take.
func keptFieldsChanged(w *txn.Workspace, d *draft.Draft, to draft.Placed) problem.List {
	if w.IsLive() {
		return nil
	}
	live := w.Counterpart(d)
	before, after := w.Work.Fields(w.Work.Describe(d.Work.Path, d.Work.File)), w.Work.Fields(w.Work.Describe(to.Path, to.File))
	var refusals problem.List
	for _, field := range merge.KeptFields(live) {
		if value := after.At(field); !value.Equal(before.At(field)) && !value.Equal(w.Work.Fields(live).At(field)) {
			how := "--unset " + problem.Shell(field.String())
			if value != nil {
				how = problem.Shell(field.String() + "=" + value.String())
			}
			refusals.Add(problem.New(problem.Invalid, "the field is unique, so publishing a draft does not change it").
				At(to.Path).In(field.String(), 0).Try("to change it, run: stet set --live %s %s", problem.Shell(live.Path), how))
		}
	}
	return refusals
}
