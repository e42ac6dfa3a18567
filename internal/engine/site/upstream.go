package site

import (
	"context"

	"github.com/stet-content/stet/internal/outbound/upstream"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/internal/store/tracking"
	"github.com/stet-content/stet/repo"
)

// Tracks reports whether live follows a hosted branch, which the site then publishes to.
func (s *Site) Tracks() bool { return s.Settings.Upstream != nil && !s.IsReplica() }

// Line returns the reader with which live's commits are read, over objects. A caller reads live's ref first.
func (s *Site) Line(objects repo.Reader) (*tracking.Line, error) {
	if !s.mayHaveNotes {
		return tracking.Plain(objects), nil
	}
	line, err := tracking.Read(s.Repo, objects)
	if err != nil {
		return nil, err
	}
	line.Tracks = s.Tracks()
	return line, nil
}

func (s *Site) openUpstream() error {
	if s.Tracks() {
		s.Upstream = upstream.NewLink(upstream.NewHost(*s.Settings.Upstream, s.Repo), s.Layout.Private("upstream-rewritten"))
	}
	notes, err := s.Repo.Ref(tracking.NotesRef)
	s.mayHaveNotes = s.Tracks() || s.IsReplica() || !notes.IsZero()
	return err
}

// IndexFollow makes the index describe a commit of live. For used, which may be nil, see [index.Index.FollowAfter].
func (s *Site) IndexFollow(ctx context.Context, commit repo.Hash, used *index.View) error {
	line, err := s.Line(s.Repo)
	if err != nil {
		return err
	}
	return s.Index.FollowAfter(ctx, line, commit, used)
}
