package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
)

// Sides are live and one workspace. The third side of each merge is the draft's own base.
type Sides struct {
	Live  *index.View
	Work  index.Tree
	State *draft.State

	withBase []*draft.Draft // every draft but those of new records

	// These are caches, filled as they are needed.
	counterparts map[*draft.Draft]*index.Entry
	liveFolders  map[content.Path]liveFolder
	basePages    map[content.Path]*draft.Draft
	workPages    map[content.Path]*index.Entry
	allMoves     *folderMoves
	liveLog      *liveLog
}

// NewSides returns the sides for a workspace in state whose branch holds work.
func NewSides(live *index.View, work index.Tree, state *draft.State) *Sides {
	isNew := func(d *draft.Draft) bool { return d.Base.IsZero() }
	return &Sides{
		Live:         live,
		Work:         work,
		State:        state,
		withBase:     slices.DeleteFunc(slices.Clone(state.Drafts), isNew),
		counterparts: map[*draft.Draft]*index.Entry{},
		liveFolders:  map[content.Path]liveFolder{},
		workPages:    map[content.Path]*index.Entry{},
	}
}

// DraftAt returns the draft of the workspace's file at path. For a file that
// has none it makes an empty one, without a version. It is nil if no file is there.
func (s *Sides) DraftAt(path content.Path) *draft.Draft {
	if d := s.State.At(path); d != nil {
		return d
	}
	isLiveItself := s.State.Name == content.Live && s.Work.Hash == s.Live.Hash && len(s.State.Drafts) == 0
	if isLiveItself {
		// The index knows a live record's ID, which saves parsing it.
		if key, isRecord := s.Live.Identify(path); isRecord && key.Lang == "" {
			placed := draft.Placed{Path: path, File: s.Work.File(path)}
			return &draft.Draft{ID: key.ID, Base: placed, Work: placed}
		}
	}
	entry := s.Work.Entry(path)
	if entry == nil {
		return nil
	}
	placed := draft.Placed{Path: path, File: entry.File}
	return &draft.Draft{ID: baseID(s, entry), Lang: entry.Lang, Base: placed, Work: placed}
}

// WorkPage returns the record of one of the workspace's pages, or nil.
func (s *Sides) WorkPage(folder content.Path) *index.Entry {
	page, known := s.workPages[folder]
	if !known {
		page = s.Work.PageRecord(folder)
		s.workPages[folder] = page
	}
	return page
}

// PageDraft returns the draft of a page's record, even one that deletes it, or nil if it has none.
func (s *Sides) PageDraft(folder content.Path) *draft.Draft {
	if page := s.WorkPage(folder); page != nil {
		return s.State.At(page.Path)
	}
	if d := s.basePage(folder); d != nil && d.Kind() == draft.Deleted {
		return d
	}
	return nil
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

// isPage reports whether file is a page's own record. The name is tested first, to save parsing.
func (s *Sides) isPage(file draft.Placed) bool {
	if file.IsZero() || !s.Live.Policy.Names.IsPageRecord(file.Path) {
		return false
	}
	return s.describe(file).Page
}

// describe reads a file of any side under live's policy.
func (s *Sides) describe(file draft.Placed) *index.Entry {
	return s.Live.Describe(file.Path, file.File)
}
