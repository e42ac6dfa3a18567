package merge

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// A placer decides where folders and files end up. A place is a page and a
// name, so each side's moves carry the other side's records with them.
type placer struct {
	*Sides
	moves    *folderMoves
	fromLive map[content.Path]*folderMove // moves, by where live has the folder now
	placed   map[content.Path]placement
	pending  map[content.Path]bool
	ownMoves []*folderMove // those being placed, to name one in a cycle
}

type placement struct {
	path  content.Path
	clash *Clash
}

func (p placement) join(name string) placement { return placement{p.path.Join(name), p.clash} }

func newPlacer(s *Sides, moves *folderMoves) *placer {
	p := &placer{
		Sides: s, moves: moves, fromLive: map[content.Path]*folderMove{},
		placed: map[content.Path]placement{}, pending: map[content.Path]bool{},
	}
	for from, move := range moves.byFrom {
		if live := s.onLive(from); !live.deleted {
			p.fromLive[live.path] = move
		}
	}
	return p
}

// file places a draft of an original or an asset.
func (p *placer) file(step *Step) placement {
	d := step.Draft
	if d.Kind() == draft.New {
		return p.work(d.Work.Path)
	}
	if d.Kind() != draft.Moved || d.Yields() || p.moves.forward(d.Base.Path) == d.Work.Path {
		return p.live(step.Live.Path)
	}
	here := p.work(d.Work.Path)
	movedOnLive := step.Live.Path != p.onLive(d.Base.Path.Dir()).path.Join(d.Base.Path.Name())
	if here.clash == nil && movedOnLive && p.live(step.Live.Path).path != here.path && !d.Overrules(step.Live.Path) {
		here.clash = &Clash{Kind: TwoMoves, Work: d.Work.Path, Live: step.Live.Path}
	}
	return here
}

// work places a path of the workspace by its page.
func (p *placer) work(path content.Path) placement { return p.folder(path.Dir()).join(path.Name()) }

// live places a path of live by its page.
func (p *placer) live(path content.Path) placement {
	for at := path.Dir(); at != ""; at = at.Dir() {
		if move := p.fromLive[at]; move != nil {
			to := p.folder(move.to)
			return placement{path.Rebase(at, to.path), to.clash}
		}
	}
	return placement{path: path}
}

// folder places a folder of the workspace.
func (p *placer) folder(folder content.Path) placement {
	if known, ok := p.placed[folder]; ok || folder == "" {
		return known
	}
	if p.pending[folder] {
		clash := &Clash{Kind: Cycle, Work: folder, Live: folder}
		if n := len(p.ownMoves); n > 0 {
			clash.Work, clash.Live = p.ownMoves[n-1].to, p.onLive(p.ownMoves[n-1].from).path
		}
		return placement{folder, clash}
	}
	p.pending[folder] = true
	defer delete(p.pending, folder)
	switch move := p.moves.byTo[folder]; {
	case p.stands(move):
		p.placed[folder] = p.movedFolder(move)
	case move != nil && move.yields() && !p.onLive(move.from).deleted:
		p.placed[folder] = p.live(p.onLive(move.from).path)
	default:
		p.placed[folder] = p.unmovedFolder(folder)
	}
	return p.placed[folder]
}

// stands reports whether a folder goes where the workspace put it, rather than with its page or where live has it.
func (p *placer) stands(move *folderMove) bool {
	return move != nil && p.moves.own(move.from, move.to) && !move.yields()
}

func (p *placer) movedFolder(move *folderMove) placement {
	p.ownMoves = append(p.ownMoves, move)
	defer func() { p.ownMoves = p.ownMoves[:len(p.ownMoves)-1] }()
	here, live := p.work(move.to), p.onLive(move.from)
	switch {
	case here.clash != nil:
	case live.deleted:
		here.clash = &Clash{Kind: PageDeleted, Work: move.to}
	case live.moved && p.live(live.path).path != here.path && !move.drafts[0].Overrules(live.path):
		here.clash = &Clash{Kind: TwoMoves, Work: move.to, Live: live.path}
	}
	return here
}

func (p *placer) unmovedFolder(folder content.Path) placement {
	base := p.moves.back(folder)
	page := p.WorkPage(folder)
	isNew := p.moves.forward(base) != folder ||
		page != nil && p.State.At(page.Path) != nil && p.State.At(page.Path).Base.Path.Dir() != base
	switch live := p.onLive(base); {
	case isNew:
	case live.deleted && page != nil:
		return placement{folder, &Clash{Kind: PageDeleted, Work: folder}}
	case live.moved:
		return p.live(live.path)
	}
	return p.work(folder)
}
