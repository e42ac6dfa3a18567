package doctor

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/token"
)

// examineTokens reads the tokens, sign-ins and invitations from disk, as the next daemon will.
func examineTokens(site layout.Site) Findings {
	store := token.NewStore(site)
	err := store.Load()
	tokens, _ := store.List() // Load has reported any fault
	return Findings{Part: Tokens, Examined: problem.Count(len(tokens), "token"), Faults: problem.From(err)}
}
