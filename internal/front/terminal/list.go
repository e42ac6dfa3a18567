package terminal

import (
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/workspace"
)

// List prints each entry's path, ID and type, and its draft if it has one.
func List(t *Terminal, r workspace.ListResult) {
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
	}
	t.table("", rows)
}
