package push

import (
	"context"
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// A liveMerge is what is left to the pusher's tree once Stet has merged live in.
type liveMerge struct {
	live index.Tree
	// settled are the drafts whose fields conflict with live, each with its new base.
	settled map[*draft.Draft]draft.Placed
	// clashed are those that the tree had no room for. They are made anew from the pushed files.
	clashed []*draft.Draft
}

// mergeLive gives the editor the workspace as it is on p.live.
func (p *Push) mergeLive(ctx context.Context) (*liveMerge, error) {
	ed := p.Editor
	tree, err := p.treeOf(p.live)
	if err != nil {
		return nil, err
	}
	m := &liveMerge{live: ed.Live.Other(tree), settled: map[*draft.Draft]draft.Placed{}}
	if p.live == ed.State.Live {
		return m, nil
	}
	live := ed.Live
	if p.live != live.Commit {
		live = live.At(ctx, tree)
		live.Commit = p.live
	}
	plan, err := p.planWithoutClashes(live, m)
	if err != nil {
		return nil, err
	}
	tree, state, err := plan.Rebased(ed.Now)
	if err != nil {
		return nil, err
	}
	if tree, state, err = p.sortConflicts(plan, tree, state, m); err != nil {
		return nil, err
	}
	ed.Sides = merge.NewSides(ed.Live, ed.Live.Other(tree), state)
	return m, nil
}

func (p *Push) planWithoutClashes(live *index.View, m *liveMerge) (*merge.Plan, error) {
	ed := p.Editor
	for state := ed.State; ; {
		plan, err := merge.Drafts(ed.Batch, merge.NewSides(live, ed.Work, state), state.Drafts)
		if err != nil || !plan.Clashes() {
			return plan, err
		}
		var clashed []*draft.Draft
		var refusals problem.List
		for _, step := range plan.Steps {
			if step.Clash == nil {
				continue
			}
			for step.Draft == nil {
				step = step.Carrier
			}
			clashed = append(clashed, step.Draft)
			refusals.Add(p.needToSettle(step.Draft)...)
		}
		if len(refusals) > 0 {
			return nil, refusals
		}
		m.clashed, state = append(m.clashed, clashed...), state.Replace(clashed, nil)
	}
}

// needToSettle lists why the pusher cannot decide a clash between a draft and live.
func (p *Push) needToSettle(d *draft.Draft) problem.List {
	ed := p.Editor
	if !p.hasSeen(d) {
		return problem.List{problem.New(problem.Conflict, "the workspace's draft conflicts with what the push takes in from live").
			At(d.Path()).Try("%s", p.pullHint())}
	}
	return slices.Concat(
		ed.Guard.Need(acl.Edit, ed.LivePlace(d), d.Path()),
		ed.Guard.Review(d, ed.Places(d)...).NeedUnlocked(ed.State.Name, d.Path()),
	)
}

// hasSeen reports whether the pushed tree was made with the draft in view, or is meant to replace it.
func (p *Push) hasSeen(d *draft.Draft) bool {
	if p.way != diverged {
		return true
	}
	tree, err := p.treeOf(p.forks[0])
	return err == nil && p.Editor.Live.Other(tree).File(d.Path()) == d.Work.File
}

// sortConflicts notes the conflicts that the pusher settled in Git. Git merged
// from the live that the workspace last took in, so it showed them nothing of a
// draft that has another base. Such a draft stays on that base, conflicts and all.
func (p *Push) sortConflicts(plan *merge.Plan, tree repo.Hash, state *draft.State, m *liveMerge) (repo.Hash, *draft.State, error) {
	wasTree, err := p.treeOf(p.Editor.State.Live)
	if err != nil {
		return tree, state, err
	}
	was := p.Editor.Live.Other(wasTree)
	var rebased, kept []*draft.Draft
	files := map[content.Path]repo.File{}
	for _, step := range plan.Steps {
		old, d := step.Draft, state.At(step.Result.Path)
		switch {
		case old == nil || d == nil || step.Live == nil || step.Live.File == old.Base.File:
		case old.Base.IsZero() && was.Has(step.Live.Path):
		case !old.Base.IsZero() && was.File(old.Base.Path) != old.Base.File:
			base, work := draft.Placed{Path: d.Base.Path, File: old.Base.File}, draft.Placed{Path: d.Work.Path, File: old.Work.File}
			rebased, kept = append(rebased, d), append(kept, old.Rebased(base, work, d.Under))
			files[work.Path] = work.File
		case step.Blocked() && p.hasSeen(old):
			m.settled[d] = step.Before()
		}
	}
	tree, err = p.Editor.Batch.EditTree(tree, files)
	return tree, state.Replace(rebased, kept), err
}

// settle gives the edits the bases and authors that follow from the merge with live.
func (p *Push) settle(m *liveMerge, edits []*edit.Edit) []*edit.Edit {
	edited := make(map[*draft.Draft]bool, len(edits))
	for _, e := range edits {
		edited[e.From] = true
	}
	for _, d := range p.Editor.State.Drafts {
		if _, settled := m.settled[d]; settled && !edited[d] {
			edits = append(edits, &edit.Edit{From: d, To: d.Work})
		}
	}
	authors := map[content.Path][]content.User{}
	for _, d := range m.clashed {
		authors[d.Path()] = d.Authors
	}
	for _, e := range edits {
		e.Step.Authors = authors[e.Path()]
		if base, settled := m.settled[e.From]; settled {
			e.Base = &base
		} else if m.restores(e) {
			e.Base = new(e.To)
		}
	}
	return edits
}

// restores reports whether an edit takes a draft back to live's file, though
// not to its own base. Left on that base, it would undo what lies between the two.
func (m *liveMerge) restores(e *edit.Edit) bool {
	return e.From != nil && e.From.Version != "" && !e.To.IsZero() && e.To.Path == e.From.Base.Path &&
		e.To.File != e.From.Base.File && e.To.File == m.live.File(e.To.Path)
}
