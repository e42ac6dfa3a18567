package merge

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// Rebased returns the workspace with live merged in: its tree and its state.
// The plan must be of every draft, and have no clash. A draft whose fields
// conflict stays as it is, on its old base.
func (p *Plan) Rebased(now time.Time) (repo.Hash, *draft.State, error) {
	tree, err := p.editLive(func(o *Outcome) repo.File { return o.afterUpdate })
	var drafts []*draft.Draft
	for _, outcome := range p.Outcomes {
		if outcome.Draft == nil {
			drafts = append(drafts, draftOfCarried(outcome, now))
		} else {
			drafts = append(drafts, rebaseDraft(p.Sides, outcome))
		}
	}
	if err == nil {
		tree, drafts, err = withStrandedEdits(p, tree, drafts, now)
	}
	next := p.State.With(drafts)
	next.Live = p.Live.Commit
	next.IDs = nil // the tree has live's stet.ids.yaml
	return tree, next, err
}

// draftOfCarried returns a draft for a live record that moves along with its
// carrier. A swept record gets none: the publish sweeps it again, and reports it then.
func draftOfCarried(outcome *Outcome, now time.Time) *draft.Draft {
	work := draft.Placed{Path: outcome.Result.Path, File: outcome.afterUpdate}
	if work.IsZero() {
		return nil
	}
	return &draft.Draft{
		ID:      outcome.Key.ID,
		Lang:    outcome.Key.Lang,
		Base:    outcome.Before(),
		Work:    work,
		Version: draft.NewVersion(),
		Status:  status.Draft,
		Time:    now,
		Authors: outcome.Carrier.Draft.Authors,
	}
}

// rebaseDraft returns an outcome's draft on top of live, or nil if nothing is left of it.
func rebaseDraft(s *Sides, outcome *Outcome) *draft.Draft {
	d := outcome.Draft
	base := outcome.Before()
	work := draft.Placed{Path: outcome.Result.Path, File: outcome.afterUpdate}
	deletes := work.IsZero() && outcome.Live != nil
	switch {
	case outcome.Blocked() && d.Base.IsZero():
		base = draft.Placed{}
	case outcome.Blocked() || deletes:
		base.File = d.Base.File // so that live's edit is still seen as one
	case base == work && !d.Empty() && outcome.Until().IsZero():
		return nil
	}
	under := rebaseMarkedFolder(s, outcome, base.Path)
	if base == d.Base && work == d.Work && under == d.Under && d.Resolution == nil {
		return d
	}
	next := d.Rebased(base, work, under)
	next.Resolution = nil // it answered a clash that is now over
	if base.File != d.Base.File && work.File != d.Work.File {
		// The draft has gained live's edit, which only the stages of its place on live have seen.
		unseen := func(a draft.Approval) bool { return !s.Live.Policy.Covers(a.Stage, base.Path) }
		next.Approvals = slices.DeleteFunc(next.Approvals, unseen)
	}
	return next
}

// rebaseMarkedFolder returns the folder that a mark is deleted with, now that its record is at path.
func rebaseMarkedFolder(s *Sides, outcome *Outcome, path content.Path) content.Path {
	if outcome.Draft.Under == "" {
		return ""
	}
	if folder := s.onLive(outcome.Draft.Under).path; path.Within(folder) {
		return folder
	}
	// Live has moved the record out of the folder. A page still takes its own folder with it.
	if outcome.Live != nil && outcome.Live.Page {
		return path.Dir()
	}
	return ""
}

// Published returns the workspace less the chosen drafts, once they are live,
// without merging anything else in: its tree and its state.
func (p *Plan) Published() (repo.Hash, *draft.State, error) {
	files := map[content.Path]repo.File{}
	for d, outcome := range p.byDraft {
		if !d.Work.IsZero() && !outcome.obsolete {
			files[d.Work.Path] = outcome.Result.File
		}
	}
	tree, err := p.batch.EditTree(p.Work.Hash, files)
	isDone := func(d *draft.Draft) bool { return p.isChosen(d) && !p.byDraft[d].strandsEdit() }
	return tree, p.Without(isDone), err
}
