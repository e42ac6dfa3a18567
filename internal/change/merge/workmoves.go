package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// A folderMove is a folder that the workspace moved, with the drafts that say so.
type folderMove struct {
	from, to content.Path
	page     bool // its own record moved; otherwise the move is inferred from its files
	drafts   []*draft.Draft
}

func (m *folderMove) yields() bool { return m.drafts[0].Yields() }

type folderMoves struct {
	byFrom, byTo map[content.Path]*folderMove
}

func newFolderMoves() *folderMoves {
	return &folderMoves{byFrom: map[content.Path]*folderMove{}, byTo: map[content.Path]*folderMove{}}
}

func (m *folderMoves) add(move *folderMove) { m.byFrom[move.from], m.byTo[move.to] = move, move }

// forward returns where the workspace has a path of the base.
func (m *folderMoves) forward(path content.Path) content.Path {
	for at := path; at != ""; at = at.Dir() {
		if move := m.byFrom[at]; move != nil {
			return path.Rebase(move.from, move.to)
		}
	}
	return path
}

// back returns where the base has a path of the workspace.
func (m *folderMoves) back(path content.Path) content.Path {
	for at := path; at != ""; at = at.Dir() {
		if move := m.byTo[at]; move != nil {
			return path.Rebase(move.to, move.from)
		}
	}
	return path
}

// own reports whether going from one path to the other is more than following a folder above.
func (m *folderMoves) own(from, to content.Path) bool {
	return m.forward(from.Dir()).Join(from.Name()) != to
}

// only returns the moves all of whose drafts are chosen.
func (m *folderMoves) only(chosen func(*draft.Draft) bool) *folderMoves {
	some := newFolderMoves()
	for _, move := range m.byFrom {
		if !slices.ContainsFunc(move.drafts, func(d *draft.Draft) bool { return !chosen(d) }) {
			some.add(move)
		}
	}
	return some
}

// moves returns every folder that the workspace's drafts move.
func (s *Sides) moves() *folderMoves {
	if s.allMoves != nil {
		return s.allMoves
	}
	s.allMoves = newFolderMoves()
	inferred := map[content.Path]*folderMove{}
	for _, d := range s.based {
		from, to := d.Base.Path.Dir(), d.Work.Path.Dir()
		if d.Kind() != draft.Moved || from == to {
			continue
		}
		if from != "" && to != "" && s.isPage(d.Base) && s.isPage(d.Work) {
			s.allMoves.add(&folderMove{from: from, to: to, page: true, drafts: []*draft.Draft{d}})
		}
		s.inferMoves(d, inferred)
	}
	for from, move := range inferred {
		if move != nil && s.basePage(from) == nil && s.allMoves.byTo[move.to] == nil {
			s.allMoves.add(move)
		}
	}
	return s.allMoves
}

// inferMoves lets a moved file speak for the folders that it emptied, if it
// went to new ones under the same name. Files that disagree leave a nil.
func (s *Sides) inferMoves(d *draft.Draft, inferred map[content.Path]*folderMove) {
	for from, to := d.Base.Path, d.Work.Path; from.Name() == to.Name(); {
		if from, to = from.Dir(), to.Dir(); from == "" || to == "" || s.Work.Has(from) || s.Live.IsFolder(to) {
			return
		}
		if d.Yields() && s.WorkPage(to) != nil {
			return // the page that it moved with was made anew
		}
		switch move, seen := inferred[from]; {
		case !seen:
			inferred[from] = &folderMove{from: from, to: to, drafts: []*draft.Draft{d}}
		case move != nil && move.to == to:
			move.drafts = append(move.drafts, d)
		default:
			inferred[from] = nil
		}
	}
}
