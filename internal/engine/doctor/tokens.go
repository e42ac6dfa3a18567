package doctor

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/token"
)

// examineTokens reads the tokens from disk, as the next daemon will.
func examineTokens(site layout.Site) Findings {
	tokens, err := token.NewStore(site).List()
	return Findings{Part: Tokens, Examined: problem.Count(len(tokens), "token"), Faults: problem.From(err)}
}
