package terminal

import (
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/rules/when"
)

// Tokens prints one line for each token, preview link, sign-in and invitation.
func Tokens(t *Terminal, r api.TokensResult) {
	var rows []row
	for _, token := range r.Tokens {
		kind := ""
		if token.Workspace != "" {
			kind = "preview of " + string(token.Workspace)
		}
		rows = append(rows, tokenRow(token, kind))
	}
	for _, signIn := range r.SignIns {
		rows = append(rows, tokenRow(signIn, "sign-in"))
	}
	for _, invitation := range r.Invitations {
		rows = append(rows, tokenRow(invitation, "invitation"))
	}
	t.table("", rows)
}

func tokenRow(token api.TokenInfo, kind string) row {
	expires := "never expires"
	if token.Expires != nil {
		expires = "expires " + when.Format(token.Expires.Local())
	}
	line := row{
		{bold, token.ID}, {text: string(token.User)},
		{text: "created " + when.Format(token.Created.Local())}, {text: expires}, {text: kind},
	}
	if token.MadeWith != "" {
		line = append(line, span{text: "made with " + token.MadeWith})
	}
	return line
}

// Revoked prints what a revocation ended.
func Revoked(t *Terminal, r api.TokensResult) {
	if len(r.Tokens)+len(r.SignIns)+len(r.Invitations) <= 1 {
		t.Line("revoked")
		return
	}
	t.Line("revoked, together with what was made with it")
	Tokens(t, r)
}
