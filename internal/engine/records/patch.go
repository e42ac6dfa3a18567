package records

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
)

// patchFields returns the text of a file with a JSON merge patch applied to its fields.
func patchFields(w *txn.Workspace, file draft.Placed, source []byte) ([]byte, error) {
	patch, err := record.ParsePatch(source)
	if err != nil {
		return nil, err
	}
	data, fields := w.Work.Data(file.File), fieldsOf(w, file)
	if fields != nil && fields.Kind == record.List {
		// The standard has an object replace whatever is not one.
		if data, err = withoutFields(w, file.Path, data); err != nil {
			return nil, err
		}
	}
	set, unset, err := patch.Edits(fields)
	if err != nil {
		return nil, err
	}
	noteLikelyTypos(w.Tx, fields, set)
	if data, err = setFields(w, file.Path, data, set); err != nil {
		return nil, err
	}
	names := make([]request.Field, len(unset))
	for i, field := range unset {
		names[i] = request.Field(field.String())
	}
	return unsetFields(w, file.Path, data, names, true)
}

// withoutFields returns an empty record with the body of data. A file of several documents stays as it is.
func withoutFields(w *txn.Workspace, path content.Path, data []byte) ([]byte, error) {
	parsed, err := record.Parse(path, data, w.Work.Limits)
	if err != nil || parsed.Documents > 1 {
		return data, err
	}
	var body []record.Assignment
	if parsed.Body != "" {
		body = append(body, record.Assignment{Field: record.Key(record.BodyField), Value: record.Text(parsed.Body)})
	}
	return record.New(path, data, body, w.Work.Limits)
}
