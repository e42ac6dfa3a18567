package terminal

import (
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/workspace"
)

// List prints each entry's path, ID and type, and its draft if it has one.
func List(t *Terminal, r workspace.ListResult) {
	rows := make([]row, len(r.Entries))
	for i, e := range r.Entries {
		path, id, state := span{text: string(e.Path)}, string(e.ID), ""
		if e.Kind == "page" {
			path = span{bold, path.text + "/"}
		}
		if id == string(e.Path) {
			id = ""
		}
		if e.Status != status.Published {
			state = string(e.Status)
		}
		rows[i] = row{path, {faint, id}, {faint, string(e.Type)}, {changeStyles[e.Change], string(e.Change)}, {text: state}}
	}
	t.table("", rows)
}

// Decision prints whether a right is held. The reason for a no is its problem.
func Decision(t *Terminal, r workspace.CanResult) {
	switch {
	case r.Allowed:
		t.out.line(span{green, "yes"}, plain.of(": %s", r.Reason))
	case r.Reason != "":
		t.out.line(span{red, "no"}, plain.of(": %s", r.Reason))
	}
}

// Checked prints that a check passed.
func Checked(t *Terminal, r workspace.CheckResult) {
	if len(r.Warnings) > 0 {
		t.Line("checked %s: %s", count(r.Records, "record"), count(len(r.Warnings), "warning"))
	} else {
		t.Line("checked %s: no problems", count(r.Records, "record"))
	}
}

// Tokens prints one line for each token and preview link.
func Tokens(t *Terminal, r api.TokensResult) {
	rows := make([]row, len(r.Tokens))
	for i, token := range r.Tokens {
		expires, preview := "never expires", ""
		if token.Expires != nil {
			expires = "expires " + when.Format(token.Expires.Local())
		}
		if token.Workspace != "" {
			preview = "preview of " + string(token.Workspace)
		}
		rows[i] = row{
			{bold, token.ID}, {text: string(token.User)},
			{text: "created " + when.Format(token.Created.Local())}, {text: expires}, {text: preview},
		}
	}
	t.table("", rows)
}
