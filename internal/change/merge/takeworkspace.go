package merge

import "github.com/stet-content/stet/internal/store/draft"

// TakeWorkspace ends an outcome's clash in the workspace's favour.
func (p *Plan) TakeWorkspace(outcome *Outcome) *Resolution {
	r := newResolver(p)
	switch clash := outcome.Clash; clash.Kind {
	case RecordDeleted:
		r.bringBack(p.DraftAt(clash.Work))
	case PageDeleted:
		if page := p.WorkPage(clash.Work); page != nil {
			r.bringBack(p.DraftAt(page.Path))
		}
	case TwoMoves:
		r.overrule(r.draftMovingTo(clash.Work), clash.Live)
	case ChangedOnLive:
		r.overrule(outcome.Draft, outcome.Live.Path)
		r.Rebase[outcome.Draft] = draft.Placed{Path: outcome.Draft.Base.Path, File: outcome.Live.File}
	case Unsweepable:
		// The record gets a mark of its own, which marksUnseen knows by this answer.
		mark := &draft.Draft{ID: outcome.Key.ID, Lang: outcome.Key.Lang, Base: outcome.Before()}
		r.Answers[mark] = &draft.Resolution{Work: outcome.Before()}
	case Cycle, Occupied, Orphaned:
		// The workspace's side would be no valid tree. A record has to be moved instead.
	}
	return &r.Resolution
}

// bringBack makes a record that live has deleted new again.
func (r *resolver) bringBack(d *draft.Draft) {
	r.Rebase[d] = draft.Placed{}
	if d.Kind() != draft.Moved || !r.isPage(d.Work) {
		return
	}
	// A new page has no move to follow, so what only moved along with it stays as on live.
	for _, other := range r.withBase {
		if other == d || other.Kind() != draft.Moved {
			continue
		}
		if !other.Work.Path.Within(d.Work.Path.Dir()) || r.movesItself(other) {
			continue
		}
		// An edit of a record that live has deleted remains a clash of its own.
		if r.Counterpart(other) != nil || !r.isEdited(other) {
			r.giveUpMove(other)
		}
	}
}
