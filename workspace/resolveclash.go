package workspace

import (
	"github.com/stet-content/stet/internal/draft"
	"github.com/stet-content/stet/internal/edit"
	"github.com/stet-content/stet/internal/merge"
	"github.com/stet-content/stet/internal/problem"
)

// resolveClash settles a conflict about the tree, for every record that shares it.
func (b *branch) resolveClash(plan *merge.Plan, step *merge.Step, r Resolve) (EditResult, error) {
	clash := step.Clash
	if r.Take == "" || r.Field != "" {
		return EditResult{}, problem.New(problem.Usage, "the conflict is about the record as a whole").At(step.Path()).
			Try("give --take live or --take workspace, and no field")
	}
	var steps []*merge.Step
	for _, other := range plan.Steps {
		if other.Clash == clash || other.Clash != nil && *other.Clash == *clash ||
			clash.Kind == merge.Unsweepable && other.Clash != nil && other.Clash.Kind == clash.Kind && other.Clash.Work == clash.Work && r.Take == TakeLive {
			steps = append(steps, other)
		}
	}
	if r.Take == TakeLive {
		return b.save(b.yieldToLive(clash, steps)...)
	}
	edits := b.insist(clash, steps)
	if len(edits) == 0 {
		return EditResult{}, problem.New(problem.Conflict, "the workspace's side cannot be taken as it is").At(step.Path()).
			Try("move the record with stet mv, or give --take live")
	}
	return b.save(edits...)
}

// yieldToLive returns the edits that give up the workspace's side of a clash. A move's edits stay.
func (b *branch) yieldToLive(clash *merge.Clash, steps []*merge.Step) []*edit.Edit {
	var (
		edits   []*edit.Edit
		dropped []*draft.Draft
	)
	switch clash.Kind {
	case merge.TwoMoves, merge.Cycle:
		for _, step := range steps {
			d := step.Draft
			e := &edit.Edit{From: d, To: d.Work, Base: rebasedOn(step)}
			if d.Work.Path.Within(clash.Work) {
				e.To.Path = d.Work.Path.Rebase(clash.Work, clash.Live)
			} else if step.Live != nil {
				e.To.Path = step.Live.Path
			}
			edits = append(edits, e)
		}
	case merge.Unsweepable, merge.Orphaned:
		for _, d := range b.State.Drafts {
			if original, _ := b.Live.Policy.Split(d.Base.Path); d.Kind() == draft.Deleted && original.Within(clash.Work) || d == steps[0].Draft {
				dropped = append(dropped, d)
			}
		}
	default:
		for _, step := range steps {
			dropped = append(dropped, step.Draft)
		}
	}
	return append(edits, drops(b.withMarkedPages(dropped))...)
}

// rebasedOn returns a draft's base at the path where live has it now.
func rebasedOn(step *merge.Step) *draft.Placed {
	if step.Live == nil {
		return nil
	}
	return &draft.Placed{Path: step.Live.Path, File: step.Draft.Base.File}
}

// insist returns the edits that make the workspace's side of a clash stand, if any can.
func (b *branch) insist(clash *merge.Clash, steps []*merge.Step) []*edit.Edit {
	anew := func(path Path) []*edit.Edit {
		d := b.DraftAt(path)
		return []*edit.Edit{{From: d, To: d.Work, Base: &draft.Placed{}}}
	}
	var edits []*edit.Edit
	switch clash.Kind {
	case merge.RecordDeleted:
		return anew(clash.Work)
	case merge.PageDeleted:
		if page := b.WorkPage(clash.Work); page != nil {
			return anew(page.Path)
		}
	case merge.TwoMoves:
		for _, step := range steps {
			if step.Live != nil {
				edits = append(edits, &edit.Edit{From: step.Draft, To: step.Draft.Work, Base: rebasedOn(step)})
			}
		}
	case merge.ChangedOnLive, merge.Unsweepable:
		for _, step := range steps {
			live, d := step.Before(), step.Draft
			if d == nil {
				d = &draft.Draft{ID: step.Key.ID, Lang: step.Key.Lang, Base: live}
			}
			edits = append(edits, &edit.Edit{From: d, Base: &live})
		}
	}
	return edits
}
