package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/base/problem"
)

// Refresh brings the index, live/ and the events up to date after the
// repository's refs were moved from outside, as a replica's are.
func (s *Site) Refresh(ctx context.Context) error {
	if err := s.acquire(ctx); err != nil {
		return err
	}
	defer s.release()
	s.wrote.Store(true)
	if err := s.settle(ctx); err != nil {
		return err
	}
	if s.settled.IsZero() {
		return problem.New(problem.Failed, "cannot bring live/ up to date").Try("the log says why")
	}
	if err := s.outbox.Recover(s.repo, s.settled); err != nil {
		return err
	}
	return s.outbox.Append(nil, s.settled) // for the mirrors, as workspaces may have changed too
}
