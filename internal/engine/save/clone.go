package save

import (
	"context"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/txn"
)

// MayClone refuses a user who may not read everything, since that is what a clone shows.
func MayClone(ctx context.Context, s txn.Session) (txn.Report, error) {
	return txn.Read(ctx, s, func(tx *txn.Tx) (txn.Report, error) { return txn.Report{}, needToClone(tx) })
}

func needToClone(tx *txn.Tx) error {
	if tx.ReadsAll && tx.Guard.User != "" && tx.Session.Preview == "" {
		return nil
	}
	return problem.New(problem.Denied, "Git cannot hide part of a repository, so it needs the right \"read\" on all of it, which %s lacks", tx.Guard.Name()).
		Try("ask an admin for it, or work without a clone: %s", problem.Stet("--server", "URL"))
}
