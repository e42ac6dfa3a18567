package inspect

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// likenessWarnings names the moves that Stet has only guessed, and says how to split each.
func likenessWarnings(w *txn.Workspace, drafts []*draft.Draft) problem.List {
	var warnings problem.List
	for _, d := range drafts {
		// The old path cannot name the record once another has taken it.
		if !d.ByLikeness || d.Kind() != draft.Moved || !w.Shows(d) || w.Work.Has(d.Base.Path) {
			continue
		}
		warnings.Add(problem.New(problem.Conflict, "it is taken for a move of %s, by likeness", d.Base.Path).At(d.Work.Path).
			Try("to split it into a delete and a new record, run: %s", problem.Stet("rm", "-w", w.Name(), d.Base.Path)))
	}
	return warnings
}
