package workspace

import (
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A Comment is what a User said with a step of the review: its Action, Text and Time.
// [draft.Comment] declares its fields.
type Comment = draft.Comment

// A Change is one draft, or what publishing it did: the record's ID, Lang and
// Path, the kind of Change, its Status, and how far its review has come.
// [report.Change] declares its fields.
type Change = report.Change

// StageProgress is how far a draft has come in one stage: the Approvers that it
// has, and how many are Needed.
// [report.StageProgress] declares its fields.
type StageProgress = report.StageProgress

// Kept is a Field, of the record at Path, whose Live value stays whatever the Draft has.
// [report.Kept] declares its fields.
type Kept = report.Kept

// Swept is a record, or a change to one, that a delete takes with it unseen. It
// has an ID, a Path and a Reason.
// [report.Swept] declares its fields.
type Swept = report.Swept

// A Conflict is a Field, of the record at Path, that both sides changed. It has
// the values of Base, Live and Workspace. A nil value is an absent one, and the
// Field "" is the whole file.
// [report.Conflict] declares its fields.
type Conflict = report.Conflict

// A Clash is the part of a text or list that is in conflict: its Line, and the
// lines or items of Base, Live and Workspace there.
// [report.Clash] declares its fields.
type Clash = report.Clash

// Clashes are those of one [Conflict]. All returns them, even if it is nil.
type Clashes = report.Clashes

// An EditResult is what a request did to drafts, or to live in place.
type EditResult struct {
	Report
	Workspace Name     `json:"workspace"`
	Changes   []Change `json:"changes"`
	// Commit is set when live moved.
	Commit    repo.Hash  `json:"commit,omitzero"`
	Kept      []Kept     `json:"kept"`
	Conflicts []Conflict `json:"conflicts,omitempty"`
	// Undo is the command that brings back drafts that were dropped.
	Undo string `json:"undo,omitempty"`
	// File is the hash that [Set] left the record with, for the IfMatch of a next edit.
	File repo.Hash `json:"file,omitzero"`
}
