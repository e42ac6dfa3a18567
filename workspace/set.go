package workspace

import (
	"context"
	"fmt"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Set changes fields of a record, and no other byte of it.
type Set struct {
	Scope
	Record Selector `json:"record"`
	// Set holds FIELD=TEXT and FIELD:=YAML.
	Set   []Assignment `json:"set,omitempty"`
	Unset []Field      `json:"unset,omitempty"`
	// IgnoreMissing lets Unset name fields that are not there, as a merge patch may.
	IgnoreMissing bool `json:"ignore_missing,omitempty"`
	// Live edits the published record in place, which is how a unique field changes.
	Live bool `json:"live,omitempty"`
	// IfMatch refuses the edit if the file no longer has this hash.
	IfMatch repo.Hash `json:"if_match,omitzero"`
}

// Run edits the record.
func (r Set) Run(ctx context.Context, s Session) (EditResult, error) {
	assignments, err := parseAssignments(r.Set)
	if err != nil {
		return EditResult{}, err
	}
	if len(r.Set)+len(r.Unset) == 0 && !r.IgnoreMissing {
		return EditResult{}, Problems{problem.New(problem.Usage, "there is nothing to set").Try("add FIELD=VALUE or --unset FIELD")}
	}
	return write(ctx, s, func(op *operation) (EditResult, error) {
		b, d, err := op.locateRecord(r.Scope, r.Record, r.Live, r.IfMatch)
		if err != nil {
			return EditResult{}, err
		}
		path := d.Work.Path
		if !d.Work.Mode.IsFile() || !path.IsYAML() && !path.IsMarkdown() {
			return EditResult{}, noFields(path)
		}
		b.noteLookalikes(d, assignments)
		data, err := assignFields(b, path, b.Work.Data(d.Work.File), assignments)
		if err == nil {
			data, err = unsetFields(b, path, data, r.Unset, r.IgnoreMissing)
		}
		if err != nil {
			return EditResult{}, err
		}
		e := &edit.Edit{From: d, To: draft.Placed{Path: path, File: b.addFile(data, d.Work.Mode)}}
		e.Objections = keptFieldsChanged(b, d, e.To)
		return b.save(e)
	})
}

// locateRecord is locate for an edit of one file.
func (op *operation) locateRecord(scope Scope, text Selector, inPlace bool, ifMatch repo.Hash) (*branch, *draft.Draft, error) {
	b, path, err := op.locate(scope, text, inPlace)
	if err != nil {
		return nil, nil, err
	}
	d, err := b.record(scope, path)
	if err != nil {
		return nil, nil, err
	}
	return b, d, matches(d, ifMatch)
}

func matches(d *draft.Draft, hash repo.Hash) error {
	if hash.IsZero() || d.Work.Hash == hash {
		return nil
	}
	return problem.New(problem.Conflict, "it has changed since you read it").At(d.Path()).Try("read it again, then repeat the edit")
}

func parseAssignments(args []Assignment) ([]record.Assignment, error) {
	var (
		assignments []record.Assignment
		faults      Problems
	)
	for _, arg := range args {
		a, err := record.ParseAssignment(string(arg))
		assignments, faults = append(assignments, a), append(faults, problem.From(err)...)
	}
	return assignments, faults.Err()
}

func assignFields(b *branch, path Path, data []byte, assignments []record.Assignment) (_ []byte, err error) {
	for _, a := range assignments {
		if data, err = record.Set(path, data, a.Field, a.Value, b.Work.Limits); err != nil {
			return nil, err
		}
	}
	return data, nil
}

// noteLookalikes remarks on a new field whose name is one slip from another's.
func (b *branch) noteLookalikes(d *draft.Draft, assignments []record.Assignment) {
	root := b.Work.Fields(b.Work.Describe(d.Work.Path, d.Work.File))
	for _, a := range assignments {
		last := len(a.Field) - 1
		if last < 0 || root.At(a.Field) != nil || root.At(a.Field[:last]) == nil {
			continue
		}
		for _, pair := range root.At(a.Field[:last]).Pairs {
			if problem.OneSlip(pair.Key, a.Field[last].Key) {
				b.op.note(fmt.Sprintf("%s is a new field; if you meant %s, remove it with --unset %s",
					a.Field, append(a.Field[:last:last], record.Key(pair.Key)...), problem.Shell(a.Field.String())))
				break
			}
		}
	}
}

func unsetFields(b *branch, path Path, data []byte, names []Field, ignoreMissing bool) ([]byte, error) {
	for _, name := range names {
		field, err := record.ParseField(string(name))
		if err != nil {
			return nil, err
		}
		without, err := record.Unset(path, data, field, b.Work.Limits)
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
func keptFieldsChanged(b *branch, d *draft.Draft, to draft.Placed) Problems {
	if b.isLive() {
		return nil
	}
	live := b.Counterpart(d)
	before, after := b.Work.Fields(b.Work.Describe(d.Work.Path, d.Work.File)), b.Work.Fields(b.Work.Describe(to.Path, to.File))
	var refusals Problems
	for _, field := range merge.KeptFields(live) {
		if value := after.At(field); !value.Equal(before.At(field)) && !value.Equal(b.Work.Fields(live).At(field)) {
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
