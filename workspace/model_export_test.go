package workspace

import (
	"context"

	"github.com/stet-content/stet/internal/engine/schedule"
)

// PublishScheduledNow does what the scheduler will do when a workspace's first schedule is due.
func (s *Site) PublishScheduledNow(ctx context.Context, name Name) error {
	state, err := s.engine.States.Load(name)
	if err != nil {
		return err
	}
	for _, d := range state.Drafts {
		if d.Schedule != nil {
			return schedule.PublishDue(ctx, s.engine, name, d.Schedule)
		}
	}
	return nil
}
