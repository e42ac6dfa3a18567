package request

import "github.com/stet-content/stet/internal/base/content"

// These are given as users write them, and read by the request that takes them.
type (
	// A Selector names a record by its ID or its path, or a folder and all under it.
	Selector string
	// A Field is the way to a value in a record: seo.title, tags[0] or "26.0".note.
	Field string
	// A FieldList is fields with commas between them: title,seo.title.
	FieldList string
	// An Assignment is FIELD=TEXT, or FIELD:=YAML for any other value.
	Assignment string
	// A Revision is a commit's hash, or the start of one.
	Revision string
	// A When is a time to come: RFC 3339, "2027-03-01 09:00" in the site's zone, or "+2h".
	When string
	// A Cursor is where one page of a listing ended. Only the same listing can read it.
	Cursor string
)

// A Scope says where a request applies, and how to read the records it names.
type Scope struct {
	// Workspace is the workspace to read or change. Without one, a request reads live.
	Workspace content.Workspace `json:"workspace,omitempty"`
	// Dir is the folder that paths are tried from first, before the root.
	Dir content.Path `json:"dir,omitempty"`
	// Lang picks a translation of the record that is named. It limits a listing,
	// and a request about drafts, to that language.
	Lang content.Lang `json:"lang,omitempty"`
}
