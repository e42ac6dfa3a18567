package guard

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
)

// PlanProblems lists what keeps a plan from being carried out. A conflict cannot be settled
// while a stage locks its draft, so its hint is then how to unlock that.
func PlanProblems(g Guard, plan *merge.Plan, name merge.Namer) problem.List {
	problems := plan.Problems(name)
	if len(problems) == 0 || len(plan.Live.Policy.Stages) == 0 {
		return problems
	}
	blocked := map[content.Path]*draft.Draft{}
	for _, outcome := range plan.Outcomes {
		switch {
		case !outcome.Blocked():
		case outcome.Draft != nil:
			blocked[outcome.Draft.Path()] = outcome.Draft
		case outcome.Carrier != nil:
			blocked[outcome.Path()] = outcome.Carrier.Draft
		}
	}
	isLocked := func(d *draft.Draft) bool { return d != nil && g.Review(d, plan.Places(d)...).Locked }
	for i, p := range problems {
		if p.Kind != problem.Conflict {
			continue
		}
		// A locked page locks the files in its folder too.
		drafts := []*draft.Draft{blocked[p.Path], plan.PageDraft(p.Path.Dir())}
		// Settling a clash may change a translation's original, or an original's translations.
		if outcome := plan.OutcomeOf(blocked[p.Path]); outcome != nil && outcome.Clash != nil {
			drafts = append(drafts, plan.State.At(plan.Work.Original(p.Path)))
			for _, translation := range plan.Work.Translations(p.Path) {
				drafts = append(drafts, plan.State.At(translation.Path))
			}
		}
		if n := slices.IndexFunc(drafts, isLocked); n >= 0 {
			withdraw := problem.Stet("withdraw", "-w", plan.State.Name, drafts[n].Path())
			problems[i] = p.Try("to end the review that locks it, so that you can resolve this, run: %s", withdraw)
		}
	}
	return problems
}

// MayEditInPlace reports whether the user may change the live record at path without a draft.
func MayEditInPlace(g Guard, path content.Path) bool {
	if g.IsAdmin() {
		return true
	}
	underStage := len(g.live.Policy.StagesFor(path)) > 0
	return !underStage && g.Allows(acl.Edit, path) && g.Allows(acl.Publish, path)
}
