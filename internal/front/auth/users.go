package auth

import (
	"context"
	"sync"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

// A userCache spares most requests from asking the engine whether the policy
// names their user. The policy is part of live, so an answer holds until live moves.
type userCache struct {
	openRepo  func() (*repo.Repo, error) // only refs are read, so it holds no file open
	checkedAt sync.Map                   // a workspace.User to the repo.Hash of a live that named them
}

func newUserCache(site *workspace.Site) *userCache {
	open := func() (*repo.Repo, error) { return repo.Open(layout.Site(site.Dir()).Repo()) }
	return &userCache{openRepo: sync.OnceValues(open)}
}

// readLive reads the ref every time, so that nothing is stale whoever moves it.
// On a fault it returns zero: nothing is cached then, and the engine reports the fault.
func (c *userCache) readLive() repo.Hash {
	r, err := c.openRepo()
	if err != nil {
		return repo.Hash{}
	}
	live, _ := r.Ref(draft.Branch(content.Live))
	return live
}

// check returns a Denied problem if the policy does not name the caller.
func (c *userCache) check(ctx context.Context, caller Caller) error {
	if at, found := c.checkedAt.Load(caller.User); found && at == caller.Live {
		return nil
	}
	if _, err := (workspace.WhoAmI{}).Run(ctx, caller.Session); err != nil {
		return err
	}
	// If live moved meanwhile, the answer may be about another commit.
	if !caller.Live.IsZero() && c.readLive() == caller.Live {
		c.checkedAt.Store(caller.User, caller.Live)
	}
	return nil
}
