package merge

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Follows reports whether d does nothing but go along with its page or its original.
func (s *Sides) Follows(d *draft.Draft) bool {
	return d.Kind() == draft.Moved && !s.movesItself(d) && !s.isEdited(d)
}

// movesItself reports whether d moves other than by going along with its page or its original.
func (s *Sides) movesItself(d *draft.Draft) bool {
	if d.Kind() != draft.Moved {
		return false
	}
	moves := s.moves()
	move := moves.byFrom[d.Base.Path.Dir()]
	movesItsFolder := move != nil && len(move.drafts) == 1 && move.lead() == d
	if movesItsFolder && moves.isIndependent(move) && !mirrorsOriginal(s, move) {
		return true
	}
	everyDraft := func(*draft.Draft) bool { return true }
	return s.carriedTo(d, moves, everyDraft) != d.Work.Path
}

// isEdited reports whether d changes more of its file than the ID that a move writes into it.
func (s *Sides) isEdited(d *draft.Draft) bool {
	if d.Work.File == d.Base.File {
		return false
	}
	base := s.describe(d.Base)
	if base.IDWritten || !base.CanHoldID || d.Work.Mode != d.Base.Mode {
		return true
	}
	withID, err := record.Set(base.Path, s.Live.Data(base.File), base.Type.ID, record.Text(string(d.ID)), s.Live.Limits)
	return err != nil || repo.HashBlob(withID) != d.Work.Hash
}

// carriedTo returns where d's base ends up by going along with others: with its
// original, if counts accepts that draft, or else with the folders in moves.
func (s *Sides) carriedTo(d *draft.Draft, moves *folderMoves, counts func(*draft.Draft) bool) content.Path {
	names := s.Live.Policy.Names
	if originalPath := s.BaseOriginal(d.Base.Path); originalPath != d.Base.Path {
		original := s.State.From(originalPath)
		if original != nil && original.Kind() == draft.Moved && counts(original) {
			return names.Follow(d.Base.Path, originalPath, original.Work.Path)
		}
	}
	return moves.toWork(d.Base.Path)
}
