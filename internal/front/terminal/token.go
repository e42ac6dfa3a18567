package terminal

import (
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/rules/when"
)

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
		if token.MadeWith != "" {
			rows[i] = append(rows[i], span{text: "made with " + token.MadeWith})
		}
	}
	t.table("", rows)
}

// Revoked prints what a revocation ended.
func Revoked(t *Terminal, r api.TokensResult) {
	if len(r.Tokens) <= 1 {
		t.Line("revoked")
		return
	}
	t.Line("revoked, together with what was made with it")
	Tokens(t, r)
}
