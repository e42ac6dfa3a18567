package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/draft"
	"github.com/stet-content/stet/internal/index"
	"github.com/stet-content/stet/internal/policy"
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
		if step.Live != nil && step.Live.Page && step.Draft.Under != "" {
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

// changedItself reports whether live did more to a record than move its page.
func (p *Plan) changedItself(step *Step) bool {
	base := step.Draft.Base
	return base.File != step.Live.File || step.Live.Page || p.onLive(base.Path.Dir()).path.Join(base.Path.Name()) != step.Live.Path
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
	for path := range b.Work.Files(marked) {
		if d := b.State.At(path); d == nil || d.Kind() == draft.Modified {
			return // a record was brought back, so the folder is no longer marked as a whole
		}
	}
	for path, file := range b.Live.Files(live) {
		if b.taken[path] == nil {
			b.file(b.Live.Describe(path, file), marked, carrier)
		}
	}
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
