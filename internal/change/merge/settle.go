package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// A Resolution is what has to happen to drafts to end one clash.
type Resolution struct {
	// Drop lists the drafts to discard.
	Drop []*draft.Draft
	// Settle holds the answers to store in drafts.
	Settle map[*draft.Draft]*draft.Settlement
	// Rebase holds drafts' new bases. A zero one makes the record new again.
	Rebase map[*draft.Draft]draft.Placed
}

func newResolution() *Resolution {
	return &Resolution{Settle: map[*draft.Draft]*draft.Settlement{}, Rebase: map[*draft.Draft]draft.Placed{}}
}

// Empty reports whether there is no way to end the clash for that side.
func (r *Resolution) Empty() bool { return len(r.Drop)+len(r.Settle)+len(r.Rebase) == 0 }

func (r *Resolution) answer(d *draft.Draft, overruled content.Path) {
	if d != nil {
		r.Settle[d] = &draft.Settlement{Work: d.Work, Live: overruled}
	}
}

// TakeLive gives up as little of the workspace's side of a step's clash as will
// end it. A record whose move is given up keeps its edits.
func (p *Plan) TakeLive(step *Step) *Resolution {
	r, clash, d := newResolution(), step.Clash, step.Draft
	switch clash.Kind {
	case TwoMoves, Cycle:
		r.answer(p.moveTo(clash.Work), "")
	case RecordDeleted:
		if d.Kind() == draft.Moved && (p.isPage(d.Work) || p.isHeld(d)) {
			r.answer(d, "") // it stays until the update, for what is under it
		} else {
			r.Drop = append(r.Drop, d)
		}
	case PageDeleted:
		p.vacate(r, clash.Work, func(other *Step) bool {
			// What live has deleted cannot stay behind in a new page that is dropped.
			return other.Clash != nil && (*other.Clash == *clash || other.Clash.Kind == RecordDeleted && p.inNewPage(other.Draft, clash.Work))
		})
	case Occupied:
		if mover := p.mover(step); mover != nil {
			r.answer(mover, "")
		} else if d != nil && d.Kind() == draft.New && p.isPage(d.Work) {
			p.vacate(r, d.Work.Path.Dir(), func(*Step) bool { return true })
		} else if d != nil {
			r.Drop = append(r.Drop, d)
		}
	case ChangedOnLive, Unsweepable, Orphaned:
		r.Drop = p.marksOn(clash.Work, d)
		if len(r.Drop) == 0 {
			r.answer(p.mover(step), "")
		}
	}
	return r
}

// marksOn returns the marks that stand in the way of keeping what the base has
// at path: d, those on and under path, and those added for it while resolving.
func (p *Plan) marksOn(path content.Path, d *draft.Draft) (marks []*draft.Draft) {
	if d != nil && marksUnseen(d) {
		for _, outer := range p.based {
			if folder := outer.Base.Path.Dir(); p.MarksFolder(outer) && !marksUnseen(outer) && d.Base.Path.Within(p.onLive(folder).path) {
				path = folder
			}
		}
	}
	for _, marked := range p.based {
		original, _ := p.Live.Policy.Split(marked.Base.Path)
		under := original.Within(path) || marksUnseen(marked) && original.Within(p.onLive(path).path)
		if marked.Work.IsZero() && (under || marked == d) {
			marks = append(marks, marked)
		}
	}
	return marks
}

// vacate gives up the moves into a folder of the workspace, and the records that were made in it.
func (p *Plan) vacate(r *Resolution, folder content.Path, concerned func(*Step) bool) {
	var own []*Step
	for _, step := range p.Steps {
		if d := step.Draft; d != nil && !d.Work.IsZero() && d.Work.Path.Within(folder) && concerned(step) {
			own = append(own, step)
		}
	}
	for _, step := range own {
		d, outer := step.Draft, p.outermostMove(step.Draft.Work.Path, folder)
		switch {
		case outer != nil:
			r.answer(outer, "")
		case d.Kind() == draft.New && !slices.ContainsFunc(own, func(s *Step) bool { return p.translates(d, s.Draft) && s.Draft.Kind() != draft.New }):
			r.Drop = append(r.Drop, d)
		case d.Lang == "" && p.movesItself(d):
			r.answer(d, "")
		}
	}
}

// inNewPage reports whether d is in a page that the workspace made under folder.
func (p *Plan) inNewPage(d *draft.Draft, folder content.Path) bool {
	for at := d.Work.Path.Dir(); at != folder && at != ""; at = at.Dir() {
		if page := p.PageDraft(at); page != nil && page.Kind() == draft.New {
			return true
		}
	}
	return false
}

func (p *Plan) translates(d, original *draft.Draft) bool {
	path, lang := p.Live.Policy.Split(d.Work.Path)
	return lang != "" && path == original.Work.Path
}

// outermostMove returns the draft that brought a folder above path into another, below.
func (p *Plan) outermostMove(path, below content.Path) (d *draft.Draft) {
	for at := path.Dir(); at != below && at != ""; at = at.Dir() {
		if move := p.moves().byTo[at]; p.places.stands(move) {
			d = move.drafts[0]
		}
	}
	return d
}

// moveTo returns the draft that moves a folder or a file to path.
func (p *Plan) moveTo(path content.Path) *draft.Draft {
	if move := p.moves().byTo[path]; move != nil {
		return move.drafts[0]
	}
	return p.State.At(path)
}

// mover returns the draft whose move takes a live record from its place, if any does.
func (p *Plan) mover(step *Step) *draft.Draft {
	if step.Live == nil {
		return nil
	}
	if original := p.taken[step.Live.Original]; step.Live.Lang != "" && original != nil {
		step = original
	}
	if p.placesItself(step) {
		return step.Draft
	}
	for at := step.Live.Path.Dir(); at != ""; at = at.Dir() {
		if move := p.places.fromLive[at]; p.places.stands(move) {
			return move.drafts[0]
		}
	}
	return nil
}

// placesItself reports whether it is a step's own draft that says which page the record is on.
func (p *Plan) placesItself(step *Step) bool {
	d := step.Draft
	return d != nil && (d.Kind() == draft.New || p.movesItself(d) && !d.Yields())
}
