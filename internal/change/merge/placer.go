package merge

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// A placer decides where folders and files end up. It places a file by placing
// its folder, so if one side moves a page, what the other added under it moves too.
type placer struct {
	*Sides
	chosenMoves *folderMoves
	fromLive    map[content.Path]*folderMove // the chosen moves, by where live has the folder now
	placed      map[content.Path]placement   // by the workspace's folder

	// A folder that is met again while it is being placed would be inside itself.
	inProgress map[content.Path]bool
	moveStack  []*folderMove // the moves being placed, to blame one for such a cycle
}

// A placement is where something ends up, unless there is a clash.
type placement struct {
	path  content.Path
	clash *Clash
}

func newPlacer(s *Sides, chosenMoves *folderMoves) *placer {
	p := &placer{
		Sides:       s,
		chosenMoves: chosenMoves,
		fromLive:    map[content.Path]*folderMove{},
		placed:      map[content.Path]placement{},
		inProgress:  map[content.Path]bool{},
	}
	for from, move := range chosenMoves.byFrom {
		if live := s.onLive(from); !live.deleted {
			p.fromLive[live.path] = move
		}
	}
	return p
}

// placeFile places a draft of an original or an asset.
func (p *placer) placeFile(outcome *Outcome) placement {
	d := outcome.Draft
	if outcome.Live == nil {
		return p.placeWorkPath(d.Work.Path)
	}
	if d.Kind() != draft.Moved || d.Yields() || p.chosenMoves.toWork(d.Base.Path) == d.Work.Path {
		// The draft has no move of its own, so the record stays on the page that live has it on.
		return p.placeLivePath(outcome.Live.Path)
	}
	to := p.placeWorkPath(d.Work.Path)
	movedOnLive := outcome.Live.Path != p.withLiveMoves(d.Base.Path)
	if to.clash == nil && movedOnLive && p.disagrees(d, to.path, outcome.Live.Path) {
		to.clash = &Clash{Kind: TwoMoves, Work: d.Work.Path, Live: outcome.Live.Path}
	}
	return to
}

// disagrees reports whether d's move to dest and live's move to livePath end in
// different places, and nobody has chosen between them.
func (p *placer) disagrees(d *draft.Draft, dest, livePath content.Path) bool {
	return p.placeLivePath(livePath).path != dest && !d.Overrules(livePath)
}

// placeWorkPath places a path of the workspace in wherever its folder ends up.
func (p *placer) placeWorkPath(path content.Path) placement {
	folder := p.placeFolder(path.Dir())
	return placement{folder.path.Join(path.Name()), folder.clash}
}

// placeLivePath places a path of live, which moves only if the workspace moved a folder above it.
func (p *placer) placeLivePath(path content.Path) placement {
	for at := path.Dir(); at != ""; at = at.Dir() {
		if move := p.fromLive[at]; move != nil {
			to := p.placeFolder(move.to)
			return placement{path.Rebase(at, to.path), to.clash}
		}
	}
	// The workspace may have moved a section of which it has no folder in this language.
	names := p.Live.Policy.Names
	if original := names.OriginalPlace(path); original != path && len(p.fromLive) > 0 {
		if to := p.placeLivePath(original); to.path != original {
			return placement{names.FollowPlace(path, to.path), to.clash}
		}
	}
	return placement{path: path}
}

// placeFolder places a folder of the workspace.
func (p *placer) placeFolder(folder content.Path) placement {
	if folder == "" {
		return placement{}
	}
	if known, ok := p.placed[folder]; ok {
		return known
	}
	if p.inProgress[folder] {
		return placement{folder, p.cycleAt(folder)}
	}
	p.inProgress[folder] = true
	defer delete(p.inProgress, folder)

	var to placement
	switch move := p.chosenMoves.byTo[folder]; {
	case p.takesEffect(move):
		to = p.placeMovedFolder(move)
	case move != nil && move.givenUp() && !p.onLive(move.from).deleted:
		to = p.placeLivePath(p.onLive(move.from).path)
	default:
		to = p.placeUnmovedFolder(folder)
	}
	p.placed[folder] = to
	return to
}

func (p *placer) cycleAt(folder content.Path) *Clash {
	if len(p.moveStack) == 0 {
		return &Clash{Kind: Cycle, Work: folder, Live: folder}
	}
	last := p.moveStack[len(p.moveStack)-1]
	return &Clash{Kind: Cycle, Work: last.to, Live: p.onLive(last.from).path}
}

// takesEffect reports whether a folder goes where the workspace put it, rather
// than along with the one above it or to where live has it. move may be nil.
func (p *placer) takesEffect(move *folderMove) bool {
	return move != nil && p.chosenMoves.isIndependent(move) && !move.givenUp()
}

func (p *placer) placeMovedFolder(move *folderMove) placement {
	p.moveStack = append(p.moveStack, move)
	defer func() { p.moveStack = p.moveStack[:len(p.moveStack)-1] }()

	to := p.placeWorkPath(move.to)
	if to.clash != nil {
		return to
	}
	switch live := p.onLive(move.from); {
	case live.deleted:
		to.clash = &Clash{Kind: PageDeleted, Work: move.to}
	case live.moved && p.disagrees(move.lead(), to.path, live.path):
		to.clash = &Clash{Kind: TwoMoves, Work: move.to, Live: live.path}
	}
	return to
}

func (p *placer) placeUnmovedFolder(folder content.Path) placement {
	// A page that both sides brought back is where live has it, and so is all that was put in it.
	if live := p.broughtBackPage(folder); live != nil {
		return p.placeLivePath(live.Path.Dir())
	}
	base := p.chosenMoves.toBase(folder)
	if p.isNewFolder(folder, base) {
		return p.placeWorkPath(folder)
	}
	live := p.onLive(base)
	if live.deleted && p.WorkPage(folder) != nil {
		return placement{folder, &Clash{Kind: PageDeleted, Work: folder}}
	}
	if live.moved {
		return p.placeLivePath(live.path)
	}
	return p.placeWorkPath(folder)
}

// isNewFolder reports whether a folder of the workspace only shares its path
// with the base's folder, so that what live did to that one does not concern it.
func (p *placer) isNewFolder(folder, base content.Path) bool {
	if p.chosenMoves.toWork(base) != folder {
		return true // the base's folder has moved away
	}
	page := p.WorkPage(folder)
	if page == nil {
		return false
	}
	d := p.State.At(page.Path)
	return d != nil && d.Base.Path.Dir() != base
}
