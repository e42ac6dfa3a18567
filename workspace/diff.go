package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/versions"
)

// Diff compares drafts with their bases, field by field.
type Diff struct {
	Scope
	// Records chooses some of the drafts. None means every one.
	Records []Selector `json:"records,omitempty"`
	// From and To compare two versions instead.
	From Version `json:"from,omitempty"`
	To   Version `json:"to,omitempty"`
}

// A DiffResult is the differences, and a digest of exactly those.
type DiffResult struct {
	Report
	Digest    Digest       `json:"digest"`
	Changes   []ChangeDiff `json:"changes"`
	Kept      []Kept       `json:"kept"`
	Conflicts []Conflict   `json:"conflicts"`
}

// A ChangeDiff is a [Change] with its Old and New files and the Edits between them.
// [versions.ChangeDiff] declares its fields.
type ChangeDiff = versions.ChangeDiff

// A FieldEdit is one field's old and new value: a scalar's text, or flow YAML.
// A nil value is an absent one. The Field "$body" is a Markdown body, and ""
// is the file's text, for changes that are in no field.
// [versions.FieldEdit] declares its fields.
type FieldEdit = versions.FieldEdit

// Run compares.
func (r Diff) Run(ctx context.Context, s Session) (DiffResult, error) {
	result, err := versions.Diff(ctx, s.engine, versions.DiffRequest(r))
	return DiffResult(result), err
}
