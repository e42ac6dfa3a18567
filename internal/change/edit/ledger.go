package edit

import (
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
)

// LedgerChange returns the kind and the paths of an edit that Between found.
func (e *Edit) LedgerChange() ledger.Change {
	change := ledger.Change{Kind: draft.Modified, Path: e.Path()}
	switch {
	case e.From == nil:
		change.Kind = draft.New
	case e.Deletes():
		change.Kind = draft.Deleted
	case e.Moves():
		change.Kind = draft.Moved
		change.From = e.From.Path()
	}
	return change
}
