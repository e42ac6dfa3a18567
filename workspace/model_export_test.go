package workspace

import "context"

// PublishScheduledNow does what the scheduler will do when a workspace's first schedule is due.
func (s *Site) PublishScheduledNow(ctx context.Context, name Name) error {
	state, err := s.states.Load(name)
	if err != nil {
		return err
	}
	for _, d := range state.Drafts {
		if d.Schedule != nil {
			return s.publishDue(ctx, name, d.Schedule)
		}
	}
	return nil
}
