package merge

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
)

// ID returns the ID that e, a file without a base of its own, has in the workspace.
func (s *Sides) ID(e *index.Entry) content.ID {
	if e.Lang != "" {
		// A translation shares its original's ID, even if that is marked for deletion.
		if original := s.DraftAt(e.Original); original != nil {
			return original.ID
		}
		if marked := s.State.From(s.BaseOriginal(e.Path)); marked != nil {
			return marked.ID
		}
	}
	if e.IDWritten || !e.Record {
		return e.ID
	}
	// The ID comes from the path. If another record has it, the extension tells them apart.
	if s.idInUse(e.ID, e.Original) {
		return content.ID(e.Original)
	}
	return e.ID
}

// idInUse reports whether a record of the workspace has id, other than the one at except.
func (s *Sides) idInUse(id content.ID, except content.Path) bool {
	for _, claim := range s.Live.Claims(id) {
		if claim.Path != except && s.Work.Has(claim.Path) {
			return true
		}
	}
	for _, d := range s.State.Keyed(content.Key{ID: id}) {
		if !d.Work.IsZero() && d.Work.Path != except {
			return true
		}
	}
	return false
}

// Counterpart returns the live record that d is a draft of. It is nil for a
// new record, and for one that live has deleted.
func (s *Sides) Counterpart(d *draft.Draft) *index.Entry {
	if d.Base.IsZero() {
		return nil
	}
	if live, known := s.counterparts[d]; known {
		return live
	}
	live := s.findByIdentity(d)
	if live == nil {
		live = s.findUnderMovedPage(d)
	}
	s.counterparts[d] = live
	return live
}

// findByIdentity looks on live for d's record, by its ID first and its path second.
func (s *Sides) findByIdentity(d *draft.Draft) *index.Entry {
	base := s.describe(d.Base)
	samePath := s.Live.Entry(d.Base.Path)
	if base == samePath {
		// Live has not touched the file. A translation must still belong to the same original.
		if base.Lang == "" || s.Live.Key(base.Path).ID == d.ID {
			return samePath
		}
	}
	id := d.ID
	if base.IDWritten && base.Lang == "" {
		id = base.ID // the policy may have named another ID field since the draft began
	}
	if holder := s.holderOf(id, base.Original); holder != "" && base.Record {
		if base.Lang != "" {
			holder = s.Live.InLanguage(holder, base.Lang)
		}
		return s.Live.Entry(holder)
	}
	if samePath != nil && s.pathDecides(base, samePath) {
		return samePath
	}
	return nil
}

// holderOf returns the live original that has id written in it. Of several, it
// returns the one at preferred, or else the first.
func (s *Sides) holderOf(id content.ID, preferred content.Path) content.Path {
	var holder content.Path
	for _, claim := range s.Live.Claims(id) {
		if !claim.IDWritten {
			continue
		}
		if holder == "" || claim.Path == preferred {
			holder = claim.Path
		}
	}
	return holder
}

// pathDecides reports whether two files at one path count as one record,
// because no written ID says otherwise.
func (s *Sides) pathDecides(base, live *index.Entry) bool {
	if live.Lang != "" {
		original := s.Live.Entry(live.Original)
		return original == nil || !original.IDWritten
	}
	if base.Broken || live.Broken {
		return true
	}
	if base.IDWritten {
		return false
	}
	return !base.CanHoldID || !live.IDWritten
}

// findUnderMovedPage looks for a file that has no ID of its own where live has moved its page.
func (s *Sides) findUnderMovedPage(d *draft.Draft) *index.Entry {
	moved := s.withLiveMoves(d.Base.Path)
	if moved == d.Base.Path {
		return nil
	}
	live := s.Live.Entry(moved)
	if live != nil && s.pathDecides(s.describe(d.Base), live) {
		return live
	}
	return nil
}
