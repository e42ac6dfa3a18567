package inspect

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/txn"
)

// WhoAmIRequest has the fields of workspace.WhoAmI, which documents them.
type WhoAmIRequest struct {
	About content.User
}

// Identity has the fields of workspace.Identity, which documents them.
type Identity struct {
	txn.Report
	User    content.User
	Admin   bool
	Preview content.Workspace
}

// WhoAmI says who a session acts as, and checks that the user in About, if any, exists.
func WhoAmI(ctx context.Context, s txn.Session, r WhoAmIRequest) (Identity, error) {
	return txn.Read(ctx, s, func(tx *txn.Tx) (Identity, error) {
		if _, known := tx.Live.Policy.Users[r.About]; r.About != "" && !known {
			if err := tx.NeedUser(); err != nil {
				return Identity{}, err
			}
			return Identity{}, txn.UnknownUser(problem.Usage, tx.Live.Policy, r.About)
		}
		return Identity{User: tx.Guard.User, Admin: tx.Guard.IsAdmin(), Preview: s.Preview}, nil
	})
}
