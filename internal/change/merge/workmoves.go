package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// A folderMove is a folder that the workspace moved.
type folderMove struct {
	from, to content.Path
	// drafts is the draft of the page's record or, for a folder without one, those of its files.
	drafts []*draft.Draft
}

// lead returns the draft that stands for the move, and holds the answer to any clash over it.
func (m *folderMove) lead() *draft.Draft { return m.drafts[0] }

// givenUp reports whether a clash over the move was resolved in live's favour.
func (m *folderMove) givenUp() bool { return m.lead().Yields() }

// folderMoves is a set of moves, found by either end.
type folderMoves struct {
	byFrom, byTo map[content.Path]*folderMove
}

func newFolderMoves() *folderMoves {
	return &folderMoves{byFrom: map[content.Path]*folderMove{}, byTo: map[content.Path]*folderMove{}}
}

func (m *folderMoves) add(move *folderMove) {
	m.byFrom[move.from] = move
	m.byTo[move.to] = move
}

// toWork returns where the workspace has a path of the base.
func (m *folderMoves) toWork(path content.Path) content.Path {
	for at := path; at != ""; at = at.Dir() {
		if move := m.byFrom[at]; move != nil {
			return path.Rebase(move.from, move.to)
		}
	}
	return path
}

// toBase returns where the base has a path of the workspace.
func (m *folderMoves) toBase(path content.Path) content.Path {
	for at := path; at != ""; at = at.Dir() {
		if move := m.byTo[at]; move != nil {
			return path.Rebase(move.to, move.from)
		}
	}
	return path
}

// isIndependent reports whether a folder does more than go along with one above it.
func (m *folderMoves) isIndependent(move *folderMove) bool {
	return m.toWork(move.from.Dir()).Join(move.from.Name()) != move.to
}

// only returns the moves all of whose drafts are chosen.
func (m *folderMoves) only(chosen func(*draft.Draft) bool) *folderMoves {
	leftOut := func(d *draft.Draft) bool { return !chosen(d) }
	some := newFolderMoves()
	for _, move := range m.byFrom {
		if !slices.ContainsFunc(move.drafts, leftOut) {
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
	for _, d := range s.withBase {
		from, to := d.Base.Path.Dir(), d.Work.Path.Dir()
		if d.Kind() != draft.Moved || from == to {
			continue
		}
		if s.MovesFolder(d) {
			s.allMoves.add(&folderMove{from: from, to: to, drafts: []*draft.Draft{d}})
		}
		inferMoves(s, d, inferred)
	}
	// Where a folder has a page record, only that record's draft can move it.
	for from, move := range inferred {
		if move != nil && s.basePage(from) == nil && s.allMoves.byTo[move.to] == nil {
			s.allMoves.add(move)
		}
	}
	return s.allMoves
}

// MovesFolder reports whether d moves a page with all under it, rather than only the page's record.
func (s *Sides) MovesFolder(d *draft.Draft) bool {
	from, to := d.Base.Path.Dir(), d.Work.Path.Dir()
	if d.Kind() != draft.Moved || from == to || from == "" || to == "" {
		return false
	}
	return s.isPage(d.Base) && s.isPage(d.Work) && holdsOnlyNew(s, from)
}

// inferMoves guesses from a moved file that its folders moved: those that are
// now empty, where the file went under the same name to one that live lacks.
// If files disagree about a folder, its entry in inferred becomes nil.
func inferMoves(s *Sides, d *draft.Draft, inferred map[content.Path]*folderMove) {
	from, to := d.Base.Path, d.Work.Path
	for from.Name() == to.Name() {
		from, to = from.Dir(), to.Dir()
		if from == "" || to == "" || s.Work.Has(from) || s.Live.IsFolder(to) {
			return
		}
		if originalFolderStays(s, from) {
			return
		}
		if d.Yields() && s.WorkPage(to) != nil {
			return // the page that it moved with was made anew
		}
		move, seen := inferred[from]
		switch {
		case !seen:
			inferred[from] = &folderMove{from: from, to: to, drafts: []*draft.Draft{d}}
		case move != nil && move.to == to:
			move.drafts = append(move.drafts, d)
		default:
			inferred[from] = nil
		}
	}
}
