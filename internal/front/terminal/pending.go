package terminal

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// pending prints what waits, in any workspace, for the user or for its time.
func (t *Terminal) pending(r workspace.StatusResult) {
	if t.pendingList("waiting for your review", r.Waiting) {
		t.hint("to review, run: %s", t.inLanguage(problem.Stet("diff", "-w", r.Waiting[0].Workspace)))
	}
	if t.pendingList("sent back to you", r.Rejected) {
		t.hint("once it is reworked, run: %s", t.inLanguage(problem.Stet("submit", "-w", r.Rejected[0].Workspace)))
	}
	if t.pendingList("ready for you to publish", r.Ready) {
		t.hint("to publish, run: %s", problem.Stet("publish", "-w", r.Ready[0].Workspace, r.Ready[0].Path))
	}
	t.pendingList("scheduled", r.Scheduled)
}

// inLanguage limits a command about a whole workspace to the language that was listed.
func (t *Terminal) inLanguage(command problem.Command) problem.Command {
	return command.WithFlags(flagIfSet("--lang", t.origin.Lang)...)
}

// pendingList prints a list under its heading, and reports whether there was any.
func (t *Terminal) pendingList(heading string, list []workspace.Pending) bool {
	if len(list) == 0 {
		return false
	}
	t.Line("%s", heading)
	rows := make([]row, len(list))
	for i, p := range list {
		p.Waiting = false // a heading says so
		rows[i] = append(append(row{{bold, string(p.Workspace)}}, changeRow(p.Change)...), remark(p))
	}
	t.table("  ", rows)
	return true
}

// remark says who scheduled a draft, or else what was last said about it.
func remark(p workspace.Pending) span {
	switch {
	case p.Refused:
		return red.of("by %s, refused", p.ScheduledBy)
	case p.ScheduledBy != "":
		return plain.of("by %s", p.ScheduledBy)
	case len(p.Comments) > 0:
		last := p.Comments[len(p.Comments)-1]
		return plain.of("%s: %s", last.User, last.Text)
	}
	return span{}
}
