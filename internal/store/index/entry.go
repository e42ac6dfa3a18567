package index

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/repo"
)

// An Entry describes one file, at its path and under one policy, without
// regard to the other files in its tree.
type Entry struct {
	Path     content.Path
	File     repo.File
	Type     *policy.Type
	Lang     content.Lang
	Original content.Path // Path, unless this is a translation; see [Tree.Original]
	Record   bool
	Page     bool // it is its folder's own record, in the default language
	// HoldsAccess is set for a page's record and, with the content key, for its translations.
	HoldsAccess bool
	Broken      bool // it is a record that cannot be parsed

	// ID is the one the file holds, or else the one its path gives it.
	// [View.Identify] also heeds stet.ids.yaml, resolves clashes and gives a translation its original's.
	ID        content.ID
	IDWritten bool // the ID is written in the file
	CanHoldID bool // it has fields, its type has IDs, and no map or list is in the ID's field
	WantsID   bool // its type spells out the ID's field, and the file has no value there
	IDLine    int

	Uniques    []Unique
	References []Reference
	Links      []Link
	Access     *acl.Access
	Faults     problem.List
	Warnings   problem.List
}

// HasLastingID reports whether e keeps its ID when it moves. An asset, and a record
// of a type with id: false, are known by path. A translation has its original's ID.
func (e *Entry) HasLastingID() bool { return e.Record && e.Lang == "" && e.Type.ID != nil }

// NeedsKeptID reports whether only stet.ids.yaml can give e another ID than its path does.
func (e *Entry) NeedsKeptID() bool { return e.HasLastingID() && !e.IDWritten }

// SharesKeptID reports whether e is a translation that, if it has no original, takes the ID
// that stet.ids.yaml has for the original's path.
func (e *Entry) SharesKeptID() bool {
	return e.Record && e.Lang != "" && e.Type.ID != nil && !e.IDWritten
}

// A Reference is an ID that a record refers to.
type Reference struct {
	Field record.Field
	Line  int
	ID    content.ID
}
