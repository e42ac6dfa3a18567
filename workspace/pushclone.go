package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/base/problem"
)

// MayClone is refused unless the user may read everything, which is what the
// repository shows to whoever fetches from it or pushes to it.
type MayClone struct{}

// Run answers the request.
func (MayClone) Run(ctx context.Context, s Session) (Report, error) {
	return read(ctx, s, func(op *operation) (Report, error) { return Report{}, op.needToClone() })
}

func (op *operation) needToClone() error {
	if op.readsAll && op.guard.User != "" && op.session.preview == "" {
		return nil
	}
	return problem.New(problem.Denied, "Git cannot hide part of a repository, so it needs the right \"read\" on all of it, which %s lacks", op.guard.Name()).
		Try("ask an admin for it, or work without a clone: stet --server URL")
}
