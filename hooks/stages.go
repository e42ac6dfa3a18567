package hooks

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/rules/status"
)

// checkStages lists the changes that have not passed their review. Admins get no exception.
func checkStages(plan *merge.Plan, g guard.Guard, m Merge) Problems {
	var list Problems
	name := plan.State.Name
	for _, step := range plan.Steps {
		stages := plan.Live.Policy.StagesFor(step.Places()...)
		switch {
		case name == content.Live:
			if len(stages) > 0 && !m.Reviewed {
				list.Add(g.NeedAdmin(step.Path(), "edit live in place under stage "+string(stages[0].Name))...)
			}
		case step.Draft == nil:
			list.Add(checkCarried(plan, step, stages)...)
		case step.Idle():
			// Nothing goes live, so there is nothing to approve. The draft is dropped all the same.
			if !m.Named {
				list.Add(checkHeld(name, step.Draft.Path(), g.Review(step.Draft, step.Places()...).Status)...)
			}
		default:
			review := g.Review(step.Draft, step.Places()...)
			if missing := review.NeedApprovals(name); len(missing) > 0 {
				list.Add(missing...)
			} else if !m.Named {
				list.Add(checkHeld(name, step.Draft.Path(), review.Status)...)
			}
		}
	}
	return list
}

// checkHeld keeps a publish that names no records from taking one that somebody is holding back.
func checkHeld(name Workspace, path content.Path, s Status) Problems {
	if !s.Held() {
		return nil
	}
	refusal := problem.New(problem.Stage, "it is %s, so the workspace cannot be published as a whole", s).At(path)
	if s == status.Scheduled {
		return Problems{refusal.Try("name the records to publish now, and leave this one to its schedule")}
	}
	return Problems{refusal.Try("name the records to publish, or run: stet ready -w %s %s", name, problem.Shell(path))}
}

// checkCarried lets a record without a draft move with its page only among
// stages that it is under already, and that approved the page's move.
func checkCarried(plan *merge.Plan, step *merge.Step, stages []policy.Stage) Problems {
	if step.Result.IsZero() {
		return nil // sweeping one with a stage of its own is a conflict
	}
	covers := func(stages []policy.Stage, name content.StageName) bool {
		return slices.ContainsFunc(stages, func(s policy.Stage) bool { return s.Name == name })
	}
	for _, stage := range stages {
		if !covers(plan.Live.Policy.StagesFor(step.From()), stage.Name) || !covers(plan.Live.Policy.StagesFor(step.Carrier.Places()...), stage.Name) {
			return Problems{problem.New(problem.Stage, "it would move with its page, but stage %s has not reviewed that", stage.Name).At(step.Path()).
				Try("to make it a draft, which you can then submit, run: stet workspace update %s", plan.State.Name)}
		}
	}
	return nil
}
