package api

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/outbound/gitremote"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

// ReplicateWait is the longest that Replicate waits for a change.
const ReplicateWait = 20 * time.Second

// Replicate asks what a replica must hold. It is for admins.
type Replicate struct {
	// Known is the State of the last result. The answer waits until there is another.
	Known string `json:"known,omitempty"`
}

// ReplicateResult is the site's refs, whose objects come from /repo.git, and its tokens' hashes.
type ReplicateResult struct {
	workspace.Report
	State  string         `json:"state"`
	Refs   gitremote.Refs `json:"refs"`
	Tokens []token.Hashed `json:"tokens"`
}

// Run answers once something has changed, or has not for a while.
func (q Replicate) Run(ctx context.Context, s workspace.Session) (ReplicateResult, error) {
	manager, err := tokenManagerFor(ctx, s)
	if err != nil {
		return ReplicateResult{}, err
	}
	if !manager.admin {
		return ReplicateResult{}, problem.New(problem.Denied, "only an admin can run a replica, and %s is not one", manager.user).
			Try("set STET_TOKEN to a token from: %s", problem.Stet("token", "create", "ADMIN"))
	}
	result, err := q.awaitChange(ctx, s)
	if err != nil {
		return ReplicateResult{}, err
	}
	r, err := repo.Open(layout.Site(s.Site().Dir()).Repo())
	if err != nil {
		return ReplicateResult{}, err
	}
	defer r.Close()
	result.Refs, err = gitremote.OfSite(r)
	return result, err
}

// awaitChange returns when the state is no longer q.Known, or the wait is over.
// A change of tokens raises no event, so it looks at them between short waits for one.
func (q Replicate) awaitChange(ctx context.Context, s workspace.Session) (ReplicateResult, error) {
	const tokensEvery = 200 * time.Millisecond
	h := hostOf(ctx)
	began := time.Now()
	for {
		now, err := workspace.Events{}.Run(ctx, s)
		if err != nil {
			return ReplicateResult{}, err
		}
		tokens, err := token.Of(s.Site().Dir()).Hashes()
		if err != nil {
			return ReplicateResult{}, err
		}
		encoded, _ := json.Marshal(tokens) // plain data cannot fail
		state := fmt.Sprintf("%s-%.8x", now.Next, sha256.Sum256(encoded))
		if state != q.Known || time.Since(began) > ReplicateWait || h.stopping() {
			return ReplicateResult{State: state, Tokens: tokens}, nil
		}
		if _, err := (workspace.Events{After: &now.Next, Wait: tokensEvery}).Run(ctx, s); err != nil {
			return ReplicateResult{}, err
		}
	}
}
