package merge

import "github.com/stet-content/stet/internal/store/draft"

// placeDrafts decides the path of each draft that does not delete its record.
func (p *Plan) placeDrafts() {
	p.placer = newPlacer(p.Sides, p.moves().only(p.isChosen))
	// Originals go first, since translations go beside them.
	for _, outcome := range p.Outcomes {
		if outcome.Draft.Lang == "" {
			p.placeDraft(outcome)
		}
	}
	for _, outcome := range p.Outcomes {
		if outcome.Draft.Lang != "" {
			p.placeDraft(outcome)
		}
	}
}

func (p *Plan) placeDraft(outcome *Outcome) {
	if outcome.Clash != nil || outcome.obsolete || outcome.Draft.Work.IsZero() {
		return
	}
	to, isTranslation := p.besideOriginal(outcome.Draft)
	if !isTranslation || p.liveHasApart(outcome) {
		to = p.placer.placeFile(outcome)
	}
	outcome.Clash = to.clash
	if to.clash == nil {
		outcome.Result.Path = to.path
	}
}

// liveHasApart reports whether a translation that was only edited is no longer beside its
// original on live. An upstream's commit can rename one without the other, and that stands.
func (p *Plan) liveHasApart(outcome *Outcome) bool {
	d := outcome.Draft
	if d.Kind() != draft.Modified || outcome.Live == nil {
		return false
	}
	original := p.Counterpart(p.DraftAt(p.Work.Original(d.Work.Path)))
	return original != nil && original.Path != outcome.Live.Original
}

// besideOriginal places a translation wherever its original ends up. It
// reports false if d is no translation, or the workspace lacks its original.
func (p *Plan) besideOriginal(d *draft.Draft) (to placement, ok bool) {
	names := p.Live.Policy.Names
	path := p.Work.Original(d.Work.Path)
	if path == d.Work.Path {
		return placement{}, false
	}
	original := p.DraftAt(path)
	if original == nil {
		return placement{}, false
	}
	chosen := p.byDraft[original]
	live := p.Counterpart(original)
	switch {
	case chosen != nil && chosen.obsolete:
		to.clash = &Clash{Kind: RecordDeleted, Work: path}
	case chosen != nil:
		to = placement{chosen.Result.Path, chosen.Clash}
	case original.Kind() == draft.New || p.movesItself(original):
		p.Needed = append(p.Needed, Need{original, d.Work.Path})
		to = p.placer.placeWorkPath(path)
	case live == nil:
		to.clash = &Clash{Kind: RecordDeleted, Work: path}
	default:
		to = p.placer.placeLivePath(live.Path)
	}
	to.path = names.Follow(d.Work.Path, path, to.path)
	return to, true
}

// placesItself reports whether a record's own draft says which page it
// is on, rather than the draft of a page above it, or live.
func (p *Plan) placesItself(outcome *Outcome) bool {
	d := outcome.Draft
	if d == nil {
		return false
	}
	if d.Kind() == draft.New {
		return true
	}
	return p.movesItself(d) && !d.Yields()
}
