package merge

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// A liveFolder is what live has done with a folder of the base.
type liveFolder struct {
	path    content.Path
	moved   bool // live moved this very folder, not just one above it
	deleted bool // live deleted its page record
}

// witnesses is how many records are asked where a folder without a record of its own went.
const witnesses = 16

// onLive follows a folder of the base to live.
func (s *Sides) onLive(folder content.Path) liveFolder {
	if folder == "" {
		return liveFolder{}
	}
	if known, ok := s.liveFolders[folder]; ok {
		return known
	}
	inherited := s.onLive(folder.Dir()).path.Join(folder.Name())
	found := liveFolder{path: inherited}
	if page := s.basePage(folder); page == nil {
		if !s.Live.IsFolder(inherited) {
			found.path = s.traceFolder(folder, inherited)
		}
	} else if live := s.byIdentity(page); live != nil && live.Page && live.Path.Dir() != "" {
		found.path = live.Path.Dir()
	} else {
		found.deleted = s.Live.PageRecord(inherited) == nil
	}
	found.moved = found.path != inherited
	s.liveFolders[folder] = found
	return found
}

// basePage returns the draft, perhaps empty, of the record that a folder had in the base.
func (s *Sides) basePage(folder content.Path) *draft.Draft {
	if s.basePages == nil {
		s.basePages = map[content.Path]*draft.Draft{}
		for _, d := range s.State.Drafts {
			if s.isPage(d.Base) {
				s.basePages[d.Base.Path.Dir()] = d
			}
		}
	}
	if d := s.basePages[folder]; d != nil {
		return d
	}
	if page := s.WorkPage(folder); page != nil && s.State.At(page.Path) == nil {
		return s.DraftAt(page.Path)
	}
	return nil
}

func (s *Sides) isPage(p draft.Placed) bool {
	return !p.IsZero() && s.Live.Policy.IsPageRecord(p.Path) && s.Live.Describe(p.Path, p.File).Page
}

// traceFolder finds a folder that has no record by where its records went.
// They must agree, on a folder that is new, or it is taken to have stayed.
func (s *Sides) traceFolder(folder, stayed content.Path) content.Path {
	var dest content.Path
	for _, d := range s.basedUnder(folder) {
		live := s.byIdentity(d)
		if live == nil {
			continue
		}
		went, kept := strings.CutSuffix(string(live.Path), string(d.Base.Path[len(folder):]))
		if !kept || dest != "" && dest != content.Path(went) {
			return stayed
		}
		dest = content.Path(went)
	}
	if dest == "" || s.basePage(dest) != nil || s.Work.IsFolder(dest) && s.moves().back(dest) == dest {
		return stayed
	}
	return dest
}

// basedUnder returns some of the records that the base has under folder.
func (s *Sides) basedUnder(folder content.Path) []*draft.Draft {
	var found []*draft.Draft
	for path := range s.Work.Files(folder) {
		if s.State.At(path) == nil && path.MayBeRecord() {
			if found = append(found, s.DraftAt(path)); len(found) == witnesses {
				return found
			}
		}
	}
	for _, d := range s.based {
		if d.Base.Path.Within(folder) && len(found) < witnesses {
			found = append(found, d)
		}
	}
	return found
}
