package terminal

import (
	"encoding/json"

	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/workspace"
)

// List prints each entry's path, ID and type, its draft if it has one, and a column for each of fields.
func List(t *Terminal, r workspace.ListResult, fields workspace.FieldList) {
	columns, _ := record.ParseFields(string(fields)) // the request has checked them
	rows := make([]row, len(r.Entries))
	for i, e := range r.Entries {
		path := span{text: string(e.Path)}
		if e.Kind == "page" {
			path = span{bold, path.text + "/"}
		}
		var id, state string
		if string(e.ID) != string(e.Path) {
			id = string(e.ID)
		}
		if e.Status != status.Published {
			state = string(e.Status)
		}
		rows[i] = row{path, {faint, id}, {faint, string(e.Type)}, {changeStyles[e.Change], string(e.Change)}, {text: state}}
		for _, field := range columns {
			rows[i] = append(rows[i], span{text: valueText(e.Fields, field)})
		}
	}
	t.table("", rows)
}

// valueText returns text as it is, any other value as JSON, and "" for a field that is absent.
func valueText(values *workspace.FieldValues, field record.Field) string {
	if values == nil {
		return ""
	}
	value := (*values)[workspace.Field(field.String())]
	var text string
	if json.Unmarshal(value, &text) == nil {
		return text
	}
	return string(value)
}
