package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// sweep deletes what live has under a marked page, and beside a marked original.
func (p *Plan) sweep() {
	broom := broom{Plan: p, swept: map[content.Path]bool{}, unchosen: map[content.Path]bool{}}
	for _, d := range p.based {
		if p.chosen[d] == nil {
			broom.unchosen[d.Under] = true
		}
	}
	// Pages first, so that a conflict is reported on a page's own record.
	marked := slices.DeleteFunc(slices.Clone(p.Steps), func(s *Step) bool { return !s.Draft.Work.IsZero() || s.Clash != nil })
	for _, step := range marked {
		if step.Live != nil && step.Live.Page && p.MarksFolder(step.Draft) && !marksUnseen(step.Draft) {
			broom.folder(step.Draft.Base.Path.Dir(), step.Live.Path.Dir(), step)
		}
	}
	for _, step := range marked {
		d := step.Draft
		if d.Under != "" && !broom.unchosen[d.Under] && p.basePage(d.Under) == nil {
			broom.folder(d.Under, p.onLive(d.Under).path, step)
		}
		if step.Live == nil {
			continue
		}
		for _, t := range p.Live.Translations(step.Live.Path) {
			broom.file(t, d.Base.Path, step)
		}
		if p.Live.Policy.DeleteConflicts && step.Before() != d.Base && p.changedItself(step) {
			step.Clash = &Clash{Kind: ChangedOnLive, Work: d.Base.Path, Live: step.Live.Path}
		}
	}
}

// MarksFolder reports whether d marks a page with all under it, rather than making way for another record of that page.
func (s *Sides) MarksFolder(d *draft.Draft) bool {
	return d.Work.IsZero() && s.isPage(d.Base) && (d.Under != "" || !s.Work.Has(s.moves().forward(d.Base.Path.Dir())))
}

// changedItself reports whether live did more to a record than move its page.
func (p *Plan) changedItself(step *Step) bool {
	base := step.Draft.Base
	folder := p.onLive(base.Path.Dir())
	moved := step.Live.Page && folder.moved || folder.path.Join(base.Path.Name()) != step.Live.Path
	return base.File != step.Live.File || moved && !step.Draft.Overrules(step.Live.Path)
}

type broom struct {
	*Plan
	swept, unchosen map[content.Path]bool
	movedIDs        map[content.ID]bool
	movedFiles      map[repo.Hash]bool
}

func (b *broom) folder(marked, live content.Path, carrier *Step) {
	if live == "" || b.swept[live] {
		return
	}
	b.swept[live] = true
	for path := range b.Work.Files(b.moves().forward(marked)) {
		if d := b.State.At(path); d == nil || d.Kind() == draft.Modified {
			return // a record was brought back, so the folder is no longer marked as a whole
		}
	}
	for path, file := range b.Live.Files(live) {
		switch step := b.taken[path]; {
		case b.leaves(path, live):
		case step == nil:
			b.file(b.Live.Describe(path, file), marked, carrier)
		case step.Result.Path != "" && carrier.Clash == nil:
			// Live moved it here, and the workspace has a draft of it.
			carrier.Clash = &Clash{Kind: Orphaned, Work: marked, Live: path}
		}
	}
}

// leaves reports whether the workspace moves what live has at path out of the marked folder.
func (b *broom) leaves(path, folder content.Path) bool {
	original, _ := b.Live.Policy.Split(path)
	if step := b.taken[original]; step != nil && b.placesItself(step) {
		return true
	}
	for at := path.Dir(); at != folder; at = at.Dir() {
		if b.places.stands(b.places.fromLive[at]) {
			return true
		}
	}
	return false
}

func (b *broom) file(live *index.Entry, marked content.Path, carrier *Step) {
	step := b.takeAlong(live, carrier)
	if step == nil {
		return
	}
	own := b.leftOut(live.Path)
	switch {
	case own != nil && (!own.Work.IsZero() || len(b.stages(step)) > 0):
		b.Needed = append(b.Needed, Need{own, carrier.Draft.Path()})
	case own != nil:
	case b.Live.Policy.DeleteConflicts || len(b.stages(step)) > len(b.stagesShared(step, carrier)) || b.movedIn(live):
		step.Clash = &Clash{Kind: Unsweepable, Work: marked, Live: live.Path}
	}
}

func (p *Plan) stagesShared(step, carrier *Step) []policy.Stage {
	return slices.DeleteFunc(p.stages(step), func(stage policy.Stage) bool {
		return !slices.ContainsFunc(p.stages(carrier), func(other policy.Stage) bool { return other.Name == stage.Name })
	})
}

// movedIn reports whether the workspace still has this record somewhere else.
func (b *broom) movedIn(live *index.Entry) bool {
	if b.movedIDs == nil {
		b.movedIDs, b.movedFiles = map[content.ID]bool{}, map[repo.Hash]bool{}
		for _, c := range b.Work.Diff(b.Live.Hash) {
			if d := b.DraftAt(c.Path); d != nil && d.Kind() != draft.New {
				b.movedIDs[d.ID] = true
				b.movedFiles[c.Old.Hash] = b.movedFiles[c.Old.Hash] || c.New.IsZero()
			}
		}
	}
	return live.Written && live.Lang == "" && b.movedIDs[live.ID] || !live.Written && b.movedFiles[live.File.Hash]
}
