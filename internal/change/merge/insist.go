package merge

import "github.com/stet-content/stet/internal/store/draft"

// TakeWorkspace makes the workspace's side of a step's clash stand.
func (p *Plan) TakeWorkspace(step *Step) *Resolution {
	r, clash := newResolution(), step.Clash
	switch clash.Kind {
	case RecordDeleted:
		p.bringBack(r, p.DraftAt(clash.Work))
	case PageDeleted:
		if page := p.WorkPage(clash.Work); page != nil {
			p.bringBack(r, p.DraftAt(page.Path))
		}
	case TwoMoves:
		r.answer(p.moveTo(clash.Work), clash.Live)
	case ChangedOnLive:
		r.answer(step.Draft, step.Live.Path)
		r.Rebase[step.Draft] = draft.Placed{Path: step.Draft.Base.Path, File: step.Live.File}
	case Unsweepable:
		r.Settle[&draft.Draft{ID: step.Key.ID, Lang: step.Key.Lang, Base: step.Before()}] = &draft.Settlement{Work: step.Before()}
	case Cycle, Occupied, Orphaned:
	}
	return r
}

// bringBack makes a record that live has deleted new again. What only moved
// along with it, if it is a page, has no move left to follow, and stays as on live.
func (p *Plan) bringBack(r *Resolution, d *draft.Draft) {
	if r.Rebase[d] = (draft.Placed{}); d.Kind() != draft.Moved || !p.isPage(d.Work) {
		return
	}
	for _, other := range p.based {
		along := other != d && other.Kind() == draft.Moved && other.Work.Path.Within(d.Work.Path.Dir()) && !p.movesItself(other)
		if along && (p.Counterpart(other) != nil || !p.edited(other)) {
			r.answer(other, "")
		}
	}
}

// marksUnseen reports whether d marks a record where only live has it.
func marksUnseen(d *draft.Draft) bool {
	return d.Work.IsZero() && d.Settled != nil && d.Settled.Work == d.Base
}
