package merge

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Clashes reports whether the two sides disagree about the tree.
func (p *Plan) Clashes() bool {
	return slices.ContainsFunc(p.Steps, func(s *Step) bool { return s.Clash != nil })
}

// Rebased returns the workspace with live merged in: its tree and its state.
// The plan is of every draft and has no clash. A draft whose fields conflict
// stays as it is, on its old base.
func (p *Plan) Rebased(now time.Time) (repo.Hash, *draft.State, error) {
	tree, err := p.tree(func(s *Step) repo.File { return s.pending })
	var drafts []*draft.Draft
	for _, step := range p.Steps {
		drafts = append(drafts, p.rebased(step, now))
	}
	next := p.State.With(drafts)
	next.Live = p.Live.Commit
	return tree, next, err
}

func (p *Plan) rebased(step *Step, now time.Time) *draft.Draft {
	base, work, d := step.Before(), draft.Placed{Path: step.Result.Path, File: step.pending}, step.Draft
	switch {
	case d == nil && work.IsZero():
		return nil // the publish sweeps it again, and reports it then
	case d == nil:
		return &draft.Draft{
			ID: step.Key.ID, Lang: step.Key.Lang, Base: base, Work: work, Version: draft.NewVersion(),
			Status: status.Draft, Time: now, Authors: step.Carrier.Draft.Authors,
		}
	case step.Blocked() && d.Base.IsZero():
		base = draft.Placed{}
	case step.Blocked() || work.IsZero() && step.Live != nil:
		base.File = d.Base.File
	case base == work && !d.Empty():
		return nil
	}
	var under content.Path
	if d.Under != "" && base.Path.Within(p.onLive(d.Under).path) {
		under = p.onLive(d.Under).path
	} else if d.Under != "" && step.Live != nil && step.Live.Page {
		under = base.Path.Dir()
	}
	if base == d.Base && work == d.Work && under == d.Under && d.Settled == nil {
		return d
	}
	next := d.Rebased(base, work, under)
	next.Settled = nil
	return next
}

// Published returns the workspace less the chosen drafts, once they are live,
// without merging anything else in: its tree and its state.
func (p *Plan) Published() (repo.Hash, *draft.State, error) {
	files := map[content.Path]repo.File{}
	for d, step := range p.chosen {
		if !d.Work.IsZero() && !step.moot {
			files[d.Work.Path] = step.Result.File
		}
	}
	tree, err := p.batch.EditTree(p.Work.Hash, files)
	return tree, p.Without(p.chooses), err
}
