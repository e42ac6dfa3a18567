package records

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
)

// parseAssignments parses FIELD=TEXT and FIELD:=YAML, and reports all that are malformed.
func parseAssignments(args []request.Assignment) ([]record.Assignment, error) {
	var assignments []record.Assignment
	var problems problem.List
	for _, arg := range args {
		a, err := record.ParseAssignment(string(arg))
		assignments = append(assignments, a)
		problems.Add(problem.From(err)...)
	}
	return assignments, problems.Err()
}

// setFields returns a record's text with the assignments made.
func setFields(w *txn.Workspace, path content.Path, data []byte, assignments []record.Assignment) ([]byte, error) {
	for _, a := range assignments {
		var err error
		data, err = record.Set(path, data, a.Field, a.Value, w.Work.Limits)
		if err != nil {
			return nil, err
		}
	}
	return data, nil
}

// unsetFields returns a record's text without the named fields.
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
		if err != nil {
			return nil, err
		}
		data = without
	}
	return data, nil
}

// fieldsOf returns a file's parsed fields, or nil if it has none.
func fieldsOf(w *txn.Workspace, file draft.Placed) *record.Value {
	return w.Work.Fields(w.Work.Describe(file.Path, file.File))
}
