package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
)

// Rekeyed returns the workspace's state with the key that live's policy gives each
// draft's file. A draft is stored with its key, and a change to the policy's content,
// types or languages can give the file another. It is s.State itself if none differs.
func (s *Sides) Rekeyed() *draft.State {
	// Originals go first, since translations take their IDs.
	next := s
	for _, translations := range []bool{false, true} {
		rekey := func(d *draft.Draft) *draft.Draft {
			isTranslation := s.Live.Policy.Names.Lang(d.Path()) != ""
			if isTranslation != translations {
				return d
			}
			return d.WithKey(currentKey(next, d))
		}
		drafts, archived := mapDrafts(next.State.Drafts, rekey), mapDrafts(next.State.Archived, rekey)
		if slices.Equal(drafts, next.State.Drafts) && slices.Equal(archived, next.State.Archived) {
			continue
		}
		state := next.State.With(drafts)
		state.Archived = archived
		next = NewSides(s.Live, s.Work, state)
	}
	return next.State
}

func mapDrafts(drafts []*draft.Draft, change func(*draft.Draft) *draft.Draft) []*draft.Draft {
	changed := slices.Clone(drafts)
	for i, d := range drafts {
		changed[i] = change(d)
	}
	return changed
}

// currentKey returns the key that d would have if it were begun under live's policy.
func currentKey(s *Sides, d *draft.Draft) content.Key {
	if d.Base.IsZero() {
		file := s.Work.Describe(d.Work.Path, d.Work.File)
		// A file that does not parse, or that is brought back, does not tell its ID.
		keepsID := file == nil || file.Broken || d.WasLive()
		if keepsID && s.Live.Policy.Names.Lang(d.Path()) == d.Lang {
			return d.Key()
		}
		return content.Key{ID: s.NewID(file, nil), Lang: file.Lang}
	}

	base := s.describe(d.Base)
	samePath := s.Live.Entry(base.Path)
	untouched := samePath != nil && samePath.File == base.File
	switch {
	case untouched && s.Live.KeptID(base.Path) == keptInBase(s, base.Path):
		return s.Live.Key(base.Path)
	case base.IDWritten && base.Lang == "":
		return content.Key{ID: base.ID}
	case base.Lang == d.Lang && s.Live.Find(d.Key()) != "":
		return d.Key() // live may have moved it, and it is still known by this key
	case samePath != nil && mayBeSame(s, d, samePath):
		return s.Live.Key(base.Path)
	case base.Lang == "" && base.ID == d.ID:
		return content.Key{ID: d.ID} // baseID would take a moved d for another record with that ID
	}
	return content.Key{ID: baseID(s, base), Lang: base.Lang}
}

func mayBeSame(s *Sides, d *draft.Draft, live *index.Entry) bool {
	return live.Lang != "" || pathDecides(s, d, live)
}
