package terminal

import (
	"github.com/stet-content/stet/internal/problem"
	"github.com/stet-content/stet/workspace"
)

// Status prints a workspace's changes or, on live, every workspace.
func Status(t *Terminal, r workspace.StatusResult) {
	if r.Workspace == nil {
		t.Line("on live at %s, as %s", r.Live.Short(), userName(r.User))
		t.summaries("  ", r.Workspaces)
		t.waiting(r.Waiting)
		return
	}
	w := *r.Workspace
	t.Line("on workspace %s, as %s", w.Name, userName(r.User))
	if w.Opener != "" && w.Opener != r.User {
		t.Line("edits in its folder are made as %s", w.Opener)
	}
	rows := changeRows(r.Changes)
	for _, path := range r.Unsaved {
		rows = append(rows, row{{red, "unsaved"}, {text: string(path)}})
	}
	if len(rows) == 0 {
		t.Line("no changes")
	}
	t.outcome(rows, r.Kept, r.Swept)
	t.Conflicts(r.Conflicts)
	t.comments(r.Changes)
	t.keptHints(r.Kept)
	if w.Behind {
		t.hint("live has newer changes; to see them here, run: stet workspace update %s", problem.Shell(w.Name))
	}
}

func userName(user workspace.User) string {
	if user == "" {
		return "anonymous"
	}
	return string(user)
}

// comments prints what was last said about each change.
func (t *Terminal) comments(changes []workspace.Change) {
	var rows []row
	for _, c := range changes {
		if n := len(c.Comments); n > 0 && c.Comments[n-1].Text != "" {
			rows = append(rows, row{{text: string(c.Path)}, plain.of("%s: %s", c.Comments[n-1].User, c.Comments[n-1].Text)})
		}
	}
	if len(rows) > 0 {
		t.Line("latest comments")
		t.table("  ", rows)
	}
}

func (t *Terminal) waiting(waiting []workspace.Pending) {
	if len(waiting) == 0 {
		return
	}
	t.Line("waiting for your review")
	rows := make([]row, len(waiting))
	for i, w := range waiting {
		w.Waiting = false // the heading says so
		rows[i] = append(row{{bold, string(w.Workspace)}}, changeRow(w.Change)...)
	}
	t.table("  ", rows)
	t.hint("to review, run: stet diff -w %s", problem.Shell(waiting[0].Workspace))
}
