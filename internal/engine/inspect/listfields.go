package inspect

import (
	"encoding/json"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
)

// FieldValues are the values of some of a record's fields, as JSON.
type FieldValues map[request.Field]json.RawMessage

// valuesOf returns those of fields that the record at path has. It is nil for a broken record.
func valuesOf(w *txn.Workspace, path content.Path, fields []record.Field) *FieldValues {
	entry := w.Work.Entry(path)
	root := w.Work.Fields(entry)
	if root == nil {
		return nil
	}
	values := FieldValues{}
	for _, field := range fields {
		if value := root.At(field); value != nil {
			values[request.Field(field.String())] = value.AppendJSON(nil)
		}
	}
	if slices.ContainsFunc(fields, record.Field.IsBody) && w.Live.Policy.Names.HasBody(path) {
		if parsed, err := record.Parse(path, w.Work.Data(entry.File), w.Work.Limits); err == nil {
			values[record.BodyField] = record.Text(parsed.Body).Value().AppendJSON(nil)
		}
	}
	return &values
}
