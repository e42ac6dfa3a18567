package workspace

import (
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A Comment is what a user said with a step of the review.
type Comment = draft.Comment

// A Change is one draft, or what publishing it did.
type Change = report.Change

// StageProgress is how far a draft has come in one stage.
type StageProgress = report.StageProgress

// Kept is a field whose live value stays, whatever the draft has.
type Kept = report.Kept

// Swept is a record, or a change to one, that a delete takes with it unseen.
type Swept = report.Swept

// A Conflict is a field that both sides changed. A nil value is an absent one,
// and the Field "" is the whole file.
type Conflict = report.Conflict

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
}
