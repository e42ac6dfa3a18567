package terminal

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// Status prints a workspace's changes or, on live, every workspace.
func Status(t *Terminal, r workspace.StatusResult) {
	if r.Workspace == nil {
		t.Line("on live at %s, as %s", r.Live.Short(), userName(r.User))
		t.buildStatus(content.Live, r.Build)
		t.summaries("  ", r.Workspaces)
		t.pending(r)
		t.expiring(r.Expiring)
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
	t.changeTable(rows, r.Kept, r.Swept)
	if r.Ignored > 0 {
		t.Line("left out %s: ignored, or left by tools", problem.Count(r.Ignored, "path"))
	}
	t.expiring(r.Expiring)
	t.Conflicts(r.Conflicts)
	t.comments(r.Changes)
	printDiscussions(t, r.Changes)
	t.buildStatus(w.Name, w.Build)
	t.previewLinks(r.Changes)
	t.keptHints(r.Kept)
	if w.Behind {
		t.hint("the workspace is behind: live has newer changes; to see them here, run: %s", problem.Stet("workspace", "update", w.Name))
	}
}

func userName(user workspace.User) string {
	if user == "" {
		return "anonymous"
	}
	return string(user)
}

// comments prints what has been said about each change, oldest first.
func (t *Terminal) comments(changes []workspace.Change) {
	var rows []row
	for _, c := range changes {
		for _, comment := range c.Comments {
			rows = append(rows, row{{text: string(c.Path)}, plain.of("%s: %s", comment.User, comment.Text)})
		}
	}
	if len(rows) > 0 {
		t.Line("comments")
		t.table("  ", rows)
	}
}
