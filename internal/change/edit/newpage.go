package edit

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/draft"
)

// droppedPage refuses to drop a new page while drafts remain that were put
// under it. They would go live without it, and so without its _access.
func (t *treeCheck) droppedPage(e *Edit) problem.List {
	if e.From == nil || e.From.Kind() != draft.New || e.Resolves {
		return nil
	}
	page := t.ed.entry(e.before())
	folder := page.Path.Dir()
	if !page.Page || folder == "" || !t.lacksPageRecord(folder) {
		return nil
	}
	// Like a live page's record, it may be renamed, or deleted by hand, unless it has _access.
	droppedByCommand := e.after().IsZero() && len(e.Sources) == 0
	if !droppedByCommand && page.Access == nil {
		return nil
	}
	for _, d := range t.next.State.Drafts {
		putThere := d.Kind() == draft.New || d.Kind() == draft.Moved
		if putThere && d != e.Draft && d.Work.Path.Within(folder) {
			return problem.List{problem.New(problem.Invalid, "a new page cannot be dropped while drafts remain under it, such as %s", t.ed.Name(d.Work.Path)).
				At(page.Path).Try("move them out first, or drop them with it: %s", problem.Stet("discard", "-w", t.ed.State.Name, folder+"/"))}
		}
	}
	return nil
}
