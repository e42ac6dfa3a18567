package review

import (
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// problemsByPath holds the engine's refusals, warnings and conflicts, by path.
type problemsByPath struct {
	blocks, warnings map[workspace.Path]workspace.Problems
	conflicts        map[workspace.Path][]workspace.Conflict
}

func groupProblems(offers workspace.OffersResult) problemsByPath {
	problems := problemsByPath{byPath(offers.Blocks), byPath(offers.Warnings), map[workspace.Path][]workspace.Conflict{}}
	for _, c := range offers.Conflicts {
		problems.conflicts[c.Path] = append(problems.conflicts[c.Path], c)
	}
	return problems
}

func byPath(problems workspace.Problems) map[workspace.Path]workspace.Problems {
	all := map[workspace.Path]workspace.Problems{}
	for _, p := range problems {
		all[p.Path] = append(all[p.Path], p)
	}
	return all
}

func (problems problemsByPath) blockedBy(path workspace.Path, kind problem.Kind) bool {
	return slices.ContainsFunc(problems.blocks[path], func(p workspace.Problem) bool { return p.Kind == kind })
}

// faults leaves out what a change shows in other ways: its stages, its
// conflicting fields, and the buttons that the visitor lacks.
func (problems problemsByPath) faults(path workspace.Path) workspace.Problems {
	faults := slices.DeleteFunc(slices.Clone(problems.blocks[path]), func(p workspace.Problem) bool {
		shownByField := p.Kind == problem.Conflict && len(problems.conflicts[path]) > 0
		return p.Kind == problem.Denied || p.Kind == problem.Stage || shownByField
	})
	return append(faults, problems.warnings[path]...)
}

func (problems problemsByPath) faulty(path workspace.Path) bool {
	return len(problems.conflicts[path])+len(problems.faults(path)) > 0
}

// blockers sums up what keeps the workspace from going live.
type blockers struct {
	Lines []string
	All   problemList
	// Elsewhere says that some are about other records, such as one that refers to a deleted record.
	Elsewhere bool
}

func (v Visit) blockers(offers workspace.OffersResult, problems problemsByPath) blockers {
	changed := map[workspace.Path]bool{}
	for _, o := range offers.Changes {
		changed[o.Path] = true
	}
	all := offers.Blocks
	// A preview's rights are those of whoever made the link, and someone who only reviews has no wish to publish.
	denied := countOffers(offers, func(o workspace.Offer) bool { return problems.blockedBy(o.Path, problem.Denied) })
	onlyReviews := offers.Workspace.Waiting > 0 && denied == len(offers.Changes)
	hidesRights := v.Preview != "" || onlyReviews
	if hidesRights {
		all = slices.DeleteFunc(slices.Clone(all), func(p workspace.Problem) bool { return p.Kind == problem.Denied })
	}
	b := blockers{All: newProblemList(all), Elsewhere: slices.ContainsFunc(all, func(p workspace.Problem) bool { return !changed[p.Path] })}
	for _, reason := range blockingReasons {
		if reason.kind == problem.Denied && hidesRights {
			continue
		}
		n := countOffers(offers, func(o workspace.Offer) bool { return problems.blockedBy(o.Path, reason.kind) })
		if n == 0 {
			continue
		}
		// Only the first line has the noun: "2 changes in conflict, 1 with errors".
		amount := number(n)
		if len(b.Lines) == 0 {
			amount = count(n, "change")
		}
		b.Lines = append(b.Lines, amount+reason.text)
	}
	return b
}

var blockingReasons = []struct {
	kind problem.Kind
	text string
}{
	{problem.Conflict, " in conflict"},
	{problem.Invalid, " with errors"},
	{problem.Stage, " not yet approved"},
	{problem.Denied, " not yours to publish"},
}
