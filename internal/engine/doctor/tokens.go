package doctor

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/token"
)

// ExamineTokens reads the tokens from disk, as the next daemon will.
func ExamineTokens(site layout.Site) Findings {
	tokens, err := token.NewStore(site).List()
	return Findings{Part: Tokens, Examined: Count(len(tokens), "token"), Faults: problem.From(err)}
}
