package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// TakeLive ends a step's clash in live's favour, giving up as little of the
// workspace's side as it can. A record whose move is given up keeps its edits.
func (p *Plan) TakeLive(step *Step) *Resolution {
	r := newResolver(p)
	switch clash := step.Clash; clash.Kind {
	case TwoMoves, Cycle:
		r.giveUpMove(r.draftMovingTo(clash.Work))
	case RecordDeleted:
		r.acceptDeletedRecord(step.Draft)
	case PageDeleted:
		r.acceptDeletedPage(clash)
	case Occupied:
		r.giveWay(step)
	case ChangedOnLive, Unsweepable, Orphaned:
		r.drop(r.marksOn(clash.Work, step.Draft)...)
		if len(r.Drop) == 0 {
			r.giveUpMove(r.moverOf(step)) // the page is not deleted, but moves away
		}
	}
	return &r.Resolution
}

func (r *resolver) acceptDeletedRecord(d *draft.Draft) {
	othersNeedIt := r.isPage(d.Work) || r.hasEditedTranslation(d)
	if d.Kind() == draft.Moved && othersNeedIt {
		r.giveUpMove(d) // the draft stays until the next update
	} else {
		r.drop(d)
	}
}

func (r *resolver) acceptDeletedPage(clash *Clash) {
	r.vacate(clash.Work, func(step *Step) bool {
		if step.Clash == nil {
			return false
		}
		if *step.Clash == *clash {
			return true
		}
		// What live has deleted cannot stay behind in a new page that is dropped.
		return step.Clash.Kind == RecordDeleted && r.inNewPage(step.Draft, clash.Work)
	})
}

// giveWay keeps a step from going to a place that is occupied.
func (r *resolver) giveWay(step *Step) {
	if mover := r.moverOf(step); mover != nil {
		r.giveUpMove(mover)
		return
	}
	d := step.Draft
	if d == nil {
		return
	}
	if d.Kind() == draft.New && r.isPage(d.Work) {
		r.vacate(d.Work.Path.Dir(), func(*Step) bool { return true })
	} else {
		r.drop(d)
	}
}

// marksOn returns the marks that stand in the way of keeping what the base has
// at path: d, those on and under path, and those added for it while resolving.
func (r *resolver) marksOn(path content.Path, d *draft.Draft) (marks []*draft.Draft) {
	if d != nil && marksUnseen(d) {
		// It was marked only for the sake of a page above it, so that page stays too.
		for _, page := range r.withBase {
			if !r.MarksFolder(page) || marksUnseen(page) {
				continue
			}
			if folder := page.Base.Path.Dir(); d.Base.Path.Within(r.onLive(folder).path) {
				path = folder
			}
		}
	}
	for _, mark := range r.withBase {
		if !mark.Work.IsZero() {
			continue
		}
		original := r.Live.Policy.Names.Original(mark.Base.Path)
		// A mark that was added while resolving has live's path, not the base's.
		addedUnder := marksUnseen(mark) && original.Within(r.onLive(path).path)
		if mark == d || original.Within(path) || addedUnder {
			marks = append(marks, mark)
		}
	}
	return marks
}

// vacate gives up the moves into a folder of the workspace, and drops the
// records that were made in it. It looks only at the steps that concerned accepts.
func (r *resolver) vacate(folder content.Path, concerned func(*Step) bool) {
	var inside []*draft.Draft
	for _, step := range r.Steps {
		d := step.Draft
		if d != nil && !d.Work.IsZero() && d.Work.Path.Within(folder) && concerned(step) {
			inside = append(inside, d)
		}
	}
	// A new translation of a record that was moved here goes back with it.
	translatesOlder := func(d *draft.Draft) bool {
		path, lang := r.Live.Policy.Names.Split(d.Work.Path)
		return lang != "" && slices.ContainsFunc(inside, func(original *draft.Draft) bool {
			return original.Work.Path == path && original.Kind() != draft.New
		})
	}
	for _, d := range inside {
		switch outer := r.outermostMove(d.Work.Path, folder); {
		case outer != nil:
			r.giveUpMove(outer)
		case d.Kind() == draft.New && !translatesOlder(d):
			r.drop(d)
		case d.Lang == "" && r.movesItself(d):
			r.giveUpMove(d)
		}
	}
}

// inNewPage reports whether d is in a page that the workspace made under folder.
func (r *resolver) inNewPage(d *draft.Draft, folder content.Path) bool {
	for at := d.Work.Path.Dir(); at != folder && at != ""; at = at.Dir() {
		if page := r.PageDraft(at); page != nil && page.Kind() == draft.New {
			return true
		}
	}
	return false
}

// outermostMove returns the draft of the outermost moved folder between top and path, or nil.
func (r *resolver) outermostMove(path, top content.Path) (d *draft.Draft) {
	for at := path.Dir(); at != top && at != ""; at = at.Dir() {
		if move := r.moves().byTo[at]; r.placer.takesEffect(move) {
			d = move.lead()
		}
	}
	return d
}

// moverOf returns the draft whose move takes a live record from its place, if
// any does: its own, its original's, or that of a folder above it.
func (r *resolver) moverOf(step *Step) *draft.Draft {
	if step.Live == nil {
		return nil
	}
	if original := r.byLivePath[step.Live.Original]; original != nil && step.Live.Lang != "" {
		step = original
	}
	if r.placesItself(step) {
		return step.Draft
	}
	for at := step.Live.Path.Dir(); at != ""; at = at.Dir() {
		if move := r.placer.fromLive[at]; r.placer.takesEffect(move) {
			return move.lead()
		}
	}
	return nil
}
