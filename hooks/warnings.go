package hooks

import (
	"context"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
)

// warnCloners says who loses the right to clone by a new inherit: false, and
// who gains it, with all of Git's history, when such a page is deleted.
func warnCloners(ctx context.Context, plan *merge.Plan) (warnings Problems) {
	result := plan.Result(ctx)
	if result.Tally.Grants == plan.Live.Tally.Grants {
		return nil
	}
	var lose, gain []string
	for _, user := range slices.Sorted(slices.Values(plan.Live.Policy.UserNames())) {
		before := guard.New(plan.Live, user).ReadsAll()
		after := guard.New(result, user).ReadsAll()
		switch {
		case before && !after:
			lose = append(lose, string(user))
		case after && !before:
			gain = append(gain, string(user))
		}
	}
	if len(lose) > 0 {
		warnings.Add(problem.New(problem.Denied, "with inherit: false, these users can no longer clone the repository: %s", strings.Join(lose, ", ")).
			Try("git cannot hide part of a repository; grant them read on that page if they need to clone"))
	}
	if len(gain) > 0 && slices.ContainsFunc(plan.Outcomes, deletesClosedPage) {
		warnings.Add(problem.New(problem.Denied, "without the page that had inherit: false, these users can clone the repository, and Git still has what it held: %s",
			strings.Join(gain, ", ")).Try("to keep them from cloning, keep a page with inherit: false, even an empty one"))
	}
	return warnings
}

func deletesClosedPage(outcome *merge.Outcome) bool {
	closed := outcome.Live != nil && outcome.Live.Access != nil && outcome.Live.Access.Isolated
	return closed && outcome.Result.IsZero() && !outcome.Blocked()
}

// warnStalePolicyPaths names the stages and grants whose path a move empties. They
// do not move with the records, and so no longer cover them.
func warnStalePolicyPaths(ctx context.Context, plan *merge.Plan) (warnings Problems) {
	result := plan.Result(ctx)
	rules := plan.Live.Policy
	if result.File(content.PolicyPath) != plan.Live.File(content.PolicyPath) {
		var err error
		if rules, err = result.ReadPolicy(); err != nil {
			return nil // the check of the content reports it
		}
	}
	movesAway := func(path content.Path) bool {
		emptied := path != "" && plan.Live.Has(path) && !result.Has(path)
		survives := func(o *merge.Outcome) bool { return o.From().Within(path) && !o.Result.IsZero() }
		return emptied && slices.ContainsFunc(plan.Outcomes, survives)
	}
	const hint = "an admin can change that path in stet.yaml, in this publish or a later one"
	for _, stage := range rules.Stages {
		if movesAway(stage.Path) {
			warnings.Add(problem.New(problem.Stage, "stage %s names this path, and will not cover what moves away from it", stage.Name).At(stage.Path).Try(hint))
		}
	}
	for _, grant := range rules.Grants {
		if movesAway(grant.Path) {
			warnings.Add(problem.New(problem.Denied, "a grant in stet.yaml names this path, and will not cover what moves away from it").At(grant.Path).Try(hint))
		}
	}
	return warnings
}
