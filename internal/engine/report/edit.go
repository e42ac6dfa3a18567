package report

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/repo"
)

// Edit has the fields of workspace.EditResult, which documents them.
type Edit struct {
	txn.Report
	Workspace content.Workspace
	Changes   []Change
	Commit    repo.Hash
	Kept      []Kept
	Conflicts []Conflict
	Undo      string
	File      repo.Hash
}
