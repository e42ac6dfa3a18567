package merge

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Follows reports whether d does nothing but go along with its page or its original.
func (s *Sides) Follows(d *draft.Draft) bool {
	return d.Kind() == draft.Moved && !s.movesItself(d) && !s.edited(d)
}

func (s *Sides) movesItself(d *draft.Draft) bool {
	if d.Kind() != draft.Moved {
		return false
	}
	move := s.moves().byFrom[d.Base.Path.Dir()]
	if move != nil && len(move.drafts) == 1 && move.drafts[0] == d && s.moves().own(move.from, move.to) {
		return true
	}
	return s.follow(d, s.moves(), func(*draft.Draft) bool { return true }) != d.Work.Path
}

// edited reports whether d changes more of its file than the ID that a move writes.
func (s *Sides) edited(d *draft.Draft) bool {
	if d.Work.File == d.Base.File {
		return false
	}
	base := s.Live.Describe(d.Base.Path, d.Base.File)
	if base.Written || !base.HoldsID || d.Work.Mode != d.Base.Mode {
		return true
	}
	data, err := record.Set(base.Path, s.Live.Data(base.File), base.Type.ID, record.Text(string(d.ID)), s.Live.Limits)
	return err != nil || repo.HashBlob(data) != d.Work.Hash
}

// follow returns where d's base is after some of the workspace's moves.
func (s *Sides) follow(d *draft.Draft, moves *folderMoves, counts func(*draft.Draft) bool) content.Path {
	path, lang := s.Live.Policy.Split(d.Base.Path)
	if original := s.State.From(path); lang != "" && original != nil && original.Kind() == draft.Moved && counts(original) {
		return s.Live.Policy.Translation(original.Work.Path, lang)
	}
	return moves.forward(d.Base.Path)
}
