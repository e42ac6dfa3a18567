package review

import (
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// troubles holds what the engine says against each path.
type troubles struct {
	blocks, warnings map[workspace.Path]workspace.Problems
	conflicts        map[workspace.Path][]workspace.Conflict
}

func troublesOf(offers workspace.OffersResult) troubles {
	t := troubles{byPath(offers.Blocks), byPath(offers.Warnings), map[workspace.Path][]workspace.Conflict{}}
	for _, c := range offers.Conflicts {
		t.conflicts[c.Path] = append(t.conflicts[c.Path], c)
	}
	return t
}

func byPath(problems workspace.Problems) map[workspace.Path]workspace.Problems {
	all := map[workspace.Path]workspace.Problems{}
	for _, p := range problems {
		all[p.Path] = append(all[p.Path], p)
	}
	return all
}

func (t troubles) blockedBy(path workspace.Path, kind problem.Kind) bool {
	return slices.ContainsFunc(t.blocks[path], func(p workspace.Problem) bool { return p.Kind == kind })
}

// faults leaves out what a change shows in other ways: its stages, its
// conflicting fields, and the buttons that the visitor lacks.
func (t troubles) faults(path workspace.Path) workspace.Problems {
	faults := slices.DeleteFunc(slices.Clone(t.blocks[path]), func(p workspace.Problem) bool {
		return p.Kind == problem.Denied || p.Kind == problem.Stage || p.Kind == problem.Conflict && len(t.conflicts[path]) > 0
	})
	return append(faults, t.warnings[path]...)
}

func (t troubles) faulty(path workspace.Path) bool {
	return len(t.conflicts[path])+len(t.faults(path)) > 0
}

// blocks sums up what keeps the workspace from going live.
type blocks struct {
	Lines []string
	All   problemList
	// Elsewhere says that some are about other records, such as one that refers to a deleted record.
	Elsewhere bool
}

func (v Visit) blocks(offers workspace.OffersResult, t troubles) blocks {
	changed := map[workspace.Path]bool{}
	for _, o := range offers.Changes {
		changed[o.Path] = true
	}
	all := offers.Blocks
	if v.Preview != "" {
		// The rights are those of whoever made the link.
		all = slices.DeleteFunc(slices.Clone(all), func(p workspace.Problem) bool { return p.Kind == problem.Denied })
	}
	b := blocks{All: listOf(all), Elsewhere: slices.ContainsFunc(all, func(p workspace.Problem) bool { return !changed[p.Path] })}
	for _, reason := range []struct {
		kind problem.Kind
		text string
	}{
		{problem.Conflict, " in conflict"}, {problem.Invalid, " with errors"},
		{problem.Stage, " not yet approved"}, {problem.Denied, " not yours to publish"},
	} {
		n := countOffers(offers, func(o workspace.Offer) bool { return t.blockedBy(o.Path, reason.kind) })
		if n > 0 && (reason.kind != problem.Denied || v.Preview == "") {
			amount := number(n)
			if len(b.Lines) == 0 {
				amount = count(n, "change")
			}
			b.Lines = append(b.Lines, amount+reason.text)
		}
	}
	return b
}
