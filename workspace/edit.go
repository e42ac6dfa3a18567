package workspace

import (
	"context"
	"encoding/json"

	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/repo"
)

// Copy copies a record with its translations, or a page with all under it. The
// copies get new IDs and refer to each other. They need new unique values
// before they can be published.
type Copy struct {
	Scope
	Record Selector `json:"record"`
	Dest   Selector `json:"dest"`
	// Set holds FIELD=TEXT and FIELD:=YAML for the copy of the named record.
	Set []Assignment `json:"set,omitempty"`
}

// Translate starts a translation of a record as a copy of it.
type Translate struct {
	Scope
	Record Selector `json:"record"`
	To     Lang     `json:"to"`
}

// Run makes the copies.
func (r Copy) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := records.Copy(ctx, s.engine, records.CopyRequest(r))
	return EditResult(result), err
}

// Run makes the translation.
func (r Translate) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := records.Translate(ctx, s.engine, records.TranslateRequest(r))
	return EditResult(result), err
}

// Discard drops drafts, so that their records are as on live again. The
// result's Undo brings them back. A file whose edit could not be saved is set
// aside instead, and keeps its draft until it is discarded again.
type Discard struct {
	Scope
	Records []Selector `json:"records,omitempty"`
	All     bool       `json:"all,omitempty"`
}

// Run drops the drafts.
func (r Discard) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := records.Discard(ctx, s.engine, records.DiscardRequest(r))
	return EditResult(result), err
}

// Move moves a record with its translations, or a page with all under it. IDs stay.
type Move struct {
	Scope
	Record Selector `json:"record"`
	// Dest is the new path, or a folder to move into.
	Dest    Selector  `json:"dest"`
	IfMatch repo.Hash `json:"if_match,omitzero"`
}

// Run moves the record.
func (r Move) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := records.Move(ctx, s.engine, records.MoveRequest(r))
	return EditResult(result), err
}

// New makes a record. It gets an ID unless Set gives it one.
type New struct {
	Scope
	Path Selector `json:"path"`
	// Set holds FIELD=TEXT and FIELD:=YAML.
	Set []Assignment `json:"set,omitempty"`
}

// Run makes the record.
func (r New) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := records.New(ctx, s.engine, records.NewRequest(r))
	return EditResult(result), err
}

// Remove marks a record, or a folder with all in it, for deletion. Live keeps it
// until the publish. A record that has an edited or moved draft loses that instead.
type Remove struct {
	Scope
	Record Selector `json:"record"`
	// Recursive is needed for a page that has subpages.
	Recursive bool      `json:"recursive,omitempty"`
	IfMatch   repo.Hash `json:"if_match,omitzero"`
}

// Run marks the record.
func (r Remove) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := records.Remove(ctx, s.engine, records.RemoveRequest(r))
	return EditResult(result), err
}

// Save is the general save: new content for a record, a step of the workflow, or both.
type Save struct {
	Scope
	Record Selector `json:"record"`
	// Content replaces the file, or makes it. Nil leaves it as it is.
	Content *[]byte `json:"content,omitempty"`
	Action  Action  `json:"action,omitempty"`
	At      When    `json:"at,omitempty"`
	// Version is the version to save from. The default is the one that Show loads.
	Version Version `json:"version,omitempty"`
	// ForceNew archives the current version and saves a new one.
	ForceNew bool `json:"force_new,omitempty"`
	// ForceCurrent updates the version in place, even a published one.
	ForceCurrent bool      `json:"force_current,omitempty"`
	Message      string    `json:"message,omitempty"`
	IfMatch      repo.Hash `json:"if_match,omitzero"`
}

// Run saves the record.
func (r Save) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := records.Save(ctx, s.engine, records.SaveRequest(r))
	return EditResult(result), err
}

// Set changes fields of a record, and no other byte of it.
type Set struct {
	Scope
	Record Selector `json:"record"`
	// Set holds FIELD=TEXT and FIELD:=YAML.
	Set   []Assignment `json:"set,omitempty"`
	Unset []Field      `json:"unset,omitempty"`
	// IgnoreMissing lets Unset name fields that are not there.
	IgnoreMissing bool `json:"ignore_missing,omitempty"`
	// Live edits the published record in place, which is how a unique field changes.
	Live bool `json:"live,omitempty"`
	// IfMatch refuses the edit if the file no longer has this hash.
	IfMatch repo.Hash `json:"if_match,omitzero"`
	// Patch is a JSON merge patch (RFC 7396) of the fields. It is applied before Set and Unset.
	Patch json.RawMessage `json:"patch,omitempty"`
}

// Run edits the record.
func (r Set) Run(ctx context.Context, s Session) (EditResult, error) {
	result, err := records.Set(ctx, s.engine, records.SetRequest(r))
	return EditResult(result), err
}
