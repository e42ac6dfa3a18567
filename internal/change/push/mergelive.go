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

// A liveMerge is what merging live into the workspace left for the pushed files to decide.
type liveMerge struct {
	live index.Tree
	// resolved are the drafts whose fields conflict with live, each with its new base.
	// The pusher has resolved those conflicts in Git.
	resolved map[*draft.Draft]draft.Placed
	// displaced are the drafts whose place clashes with live. They are dropped, and made anew from the pushed files.
	displaced []*draft.Draft
}

// mergeLive merges p.live into the editor's workspace.
func (p *Push) mergeLive(ctx context.Context) (*liveMerge, error) {
	ed := p.Editor
	liveFiles, err := p.filesOf(p.live)
	if err != nil {
		return nil, err
	}
	m := &liveMerge{live: liveFiles, resolved: map[*draft.Draft]draft.Placed{}}
	if p.live == ed.State.Live {
		return m, nil
	}
	live := ed.Live
	if p.live != live.Commit {
		live = live.At(ctx, liveFiles.Hash)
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
	tree, state, err = p.classifyConflicts(plan, tree, state, m)
	if err != nil {
		return nil, err
	}
	ed.Sides = merge.NewSides(ed.Live, ed.Live.Other(tree), state)
	return m, nil
}

// planWithoutClashes merges the drafts with live. It takes out those that clash, until none does.
func (p *Push) planWithoutClashes(live *index.View, m *liveMerge) (*merge.Plan, error) {
	state := p.Editor.State
	for {
		plan, err := merge.Drafts(p.Editor.Batch, merge.NewSides(live, p.Editor.Work, state), state.Drafts)
		if err != nil || !plan.Clashes() {
			return plan, err
		}
		var clashing []*draft.Draft
		var refusals problem.List
		for _, outcome := range plan.Outcomes {
			if outcome.Clash == nil {
				continue
			}
			// A file with no draft of its own clashes because of the draft that moves it.
			for outcome.Draft == nil {
				outcome = outcome.Carrier
			}
			clashing = append(clashing, outcome.Draft)
			refusals.Add(p.needToResolve(outcome.Draft)...)
		}
		if len(refusals) > 0 {
			return nil, refusals
		}
		m.displaced = append(m.displaced, clashing...)
		state = state.Replace(clashing, nil)
	}
}

// needToResolve lists why the pusher cannot decide a clash between a draft and live.
func (p *Push) needToResolve(d *draft.Draft) problem.List {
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

// hasSeen reports whether the pusher's clone had the draft, or the push is meant to replace it.
func (p *Push) hasSeen(d *draft.Draft) bool {
	if p.relation != diverged {
		return true
	}
	base, err := p.filesOf(p.mergeBases[0])
	return err == nil && base.File(d.Path()) == d.Work.File
}

// classifyConflicts notes in m the conflicts that the pusher has resolved in Git.
// Git merged from the live that the workspace last took in, so it showed the pusher
// no conflict of a draft that has another base. Such a draft stays on its base, conflicts and all.
func (p *Push) classifyConflicts(plan *merge.Plan, tree repo.Hash, state *draft.State, m *liveMerge) (repo.Hash, *draft.State, error) {
	gitBase, err := p.filesOf(p.Editor.State.Live)
	if err != nil {
		return tree, state, err
	}
	var rebased, onOldBase []*draft.Draft
	files := map[content.Path]repo.File{}
	for _, outcome := range plan.Outcomes {
		old, merged := outcome.Draft, state.At(outcome.Result.Path)
		if old == nil || merged == nil || outcome.Live == nil || outcome.Live.File == old.Base.File {
			continue
		}
		isNew := old.Base.IsZero()
		switch {
		case isNew && gitBase.Has(outcome.Live.Path):
			// Git took the new record for an edit of live's file, so the pusher resolved nothing.
		case !isNew && gitBase.File(old.Base.Path) != old.Base.File:
			base := draft.Placed{Path: merged.Base.Path, File: old.Base.File}
			work := draft.Placed{Path: merged.Work.Path, File: old.Work.File}
			rebased = append(rebased, merged)
			onOldBase = append(onOldBase, old.Rebased(base, work, merged.Under))
			files[work.Path] = work.File
		case outcome.Blocked() && p.hasSeen(old):
			m.resolved[merged] = outcome.Before()
		}
	}
	tree, err = p.Editor.Batch.EditTree(tree, files)
	return tree, state.Replace(rebased, onOldBase), err
}

// complete gives the edits the bases and authors that follow from the merge with live.
func (m *liveMerge) complete(state *draft.State, edits []*edit.Edit) []*edit.Edit {
	edited := make(map[*draft.Draft]bool, len(edits))
	for _, e := range edits {
		edited[e.From] = true
	}
	// A conflict that was resolved for the workspace's side changes no file, but still needs its new base.
	for _, d := range state.Drafts {
		if _, resolved := m.resolved[d]; resolved && !edited[d] {
			edits = append(edits, &edit.Edit{From: d, To: d.Work})
		}
	}
	authors := map[content.Path][]content.User{}
	for _, d := range m.displaced {
		authors[d.Path()] = d.Authors
	}
	for _, e := range edits {
		e.Step.Authors = authors[e.Path()]
		if base, resolved := m.resolved[e.From]; resolved {
			e.Base = &base
		} else if m.returnsToLive(e) {
			e.Base = new(e.To)
		}
	}
	return edits
}

// returnsToLive reports whether an edit takes a draft back to live's file, which is
// not its own base. Left on that base, it would undo what lies between the two.
func (m *liveMerge) returnsToLive(e *edit.Edit) bool {
	if e.From == nil || e.From.Version == "" || e.To.IsZero() {
		return false
	}
	base := e.From.Base
	return e.To.Path == base.Path && e.To.File != base.File && e.To.File == m.live.File(e.To.Path)
}
