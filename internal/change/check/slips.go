package check

import (
	"context"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/index"
)

// filesPerStage is how many of a stage's files are tried, to find one that can pass it.
const filesPerStage = 50

// Slips warns of what is valid in a view's policy and permissions, but was probably
// not meant. Such a slip opens or closes something in silence. It walks the whole tree.
func Slips(ctx context.Context, view *index.View) (warnings problem.List) {
	unused := view.Policy.Selections()
	staged := map[content.StageName][]content.Path{}
	for path, file := range view.Files("") {
		if ctx.Err() != nil {
			return nil
		}
		unused = slices.DeleteFunc(unused, func(s policy.Selection) bool { return s.Covers(path) })
		for _, stage := range view.Policy.StagesFor(path) {
			if len(staged[stage.Name]) < filesPerStage {
				staged[stage.Name] = append(staged[stage.Name], path)
			}
		}
		if view.Policy.Names.IsPageRecord(path) {
			warnings.Add(view.Describe(path, file).Warnings...) // among them a near miss of _access
		}
	}
	for _, s := range unused {
		warnings.Add(coversNothing(s))
	}
	anyone := guard.New(view, "")
	for _, stage := range view.Policy.Stages {
		canPass := func(place content.Path) bool { return anyone.CanPass(stage, place) }
		if !canPass(stage.Path) && !slices.ContainsFunc(staged[stage.Name], canPass) {
			warnings.Add(problem.New(problem.Stage, "nothing can pass stage %s: too few of its reviewers may read what it covers and did not write it", stage.Name).
				At(content.PolicyPath).In("", stage.Line).
				Try("add reviewers, grant them read there (and edit, if the stage names nobody), or set self_approval: true"))
		}
	}
	return warnings
}

func coversNothing(s policy.Selection) problem.Problem {
	if s.Pattern != "" {
		return problem.New(problem.Invalid, "the pattern %q of %s covers no file", s.Pattern, s.Owner).At(content.PolicyPath).In("", s.Line).
			Try("check its spelling; * stays within a folder, ** does not, and a file has the first type that matches")
	}
	warning := problem.New(problem.Invalid, "the path /%s of %s covers no file", s.Path, s.Owner).At(content.PolicyPath).In("", s.Line)
	return warning.Try("check its spelling, unless its files are still to come")
}

// LosesAdmin warns a user who is an admin under one policy that they are none under the next.
func LosesAdmin(user content.User, before, after *policy.Policy) problem.List {
	if !before.Rules(nil).IsAdmin(user) || after.Rules(nil).IsAdmin(user) {
		return nil
	}
	return problem.List{problem.New(problem.Denied, "under this policy %s is no longer an admin, and cannot change it back", user).
		At(content.PolicyPath).Try("if that is not meant, %s can give them admin: true again", after.FirstAdmin())}
}
