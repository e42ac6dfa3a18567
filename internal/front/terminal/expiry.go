package terminal

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/workspace"
)

// Unpublished prints what left live, or when it will.
func Unpublished(t *Terminal, r workspace.UnpublishResult) {
	if len(r.Changes) == 0 {
		return // a note says why
	}
	files := problem.Count(len(r.Changes), "file")
	if r.At != nil {
		t.Line("will unpublish %s at %s, into %s", files, when.Format(r.At.Local()), r.Workspace)
	} else {
		t.Line("unpublished %s as %s", files, r.Commit.Short())
	}
	for _, c := range r.Changes {
		t.Line("  %s", c.Path)
	}
	if r.At == nil {
		t.Line("kept as a draft: publishing it, or all of %s, brings it back", r.Workspace)
	}
}

// expiring prints the live records that are to be unpublished.
func (t *Terminal) expiring(expiries []workspace.Expiry) {
	if len(expiries) == 0 {
		return
	}
	t.Line("expiring")
	rows := make([]row, len(expiries))
	for i, e := range expiries {
		by := plain.of("by %s", e.By)
		if e.Refusal != "" {
			by = red.of("by %s, refused", e.By)
		}
		rows[i] = row{{bold, string(e.Workspace)}, {text: string(e.Path)}, plain.of("until %s", when.Format(e.Until.Local())), by}
	}
	t.table("  ", rows)
}
