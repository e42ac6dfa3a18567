package record

import (
	"bytes"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// Resolve resolves one conflict for good. Merging the new base and the new Ours
// with s.Theirs leaves just the other conflicts, and otherwise the same result.
// After the last conflict the base is s.Theirs and Ours is the merge.
func Resolve(path content.Path, s Sides, limits content.Limits, c Choice) (base, ours []byte, err error) {
	mergeWith := func(s Sides, choices ...Choice) Merged { return Merge(path, s, limits, choices...) }
	unresolved := mergeWith(s)
	isChosen := func(conflict Conflict) bool { return conflict.Field == c.Field }
	if c.Field != "" && !slices.ContainsFunc(unresolved.Conflicts, isChosen) {
		return nil, nil, noConflict(c.Field, unresolved.Conflicts).At(path)
	}
	want := mergeWith(s, c)
	if len(want.Conflicts) == 0 {
		return s.Theirs, want.Data, nil
	}

	// applyChange makes in target the change that leads from one outcome to another.
	applyChange := func(from, to Merged, target []byte) []byte {
		return mergeWith(Sides{from.Data, target, to.Data}, Choice{Take: Theirs}).Data
	}
	givesWanted := func(base, ours []byte) bool {
		got := mergeWith(Sides{base, ours, s.Theirs})
		return slices.EqualFunc(got.Conflicts, want.Conflicts, sameConflict) && sameMeaning(path, got.Data, want.Data, limits)
	}
	// The conflict ends when the base agrees with Theirs about it.
	agreed := mergeWith(s, Choice{Field: c.Field, Take: Theirs}, Choice{Take: baseSide})
	base = applyChange(mergeWith(s, Choice{Take: baseSide}), agreed, s.Base)
	ours = applyChange(unresolved, want, s.Ours)
	if givesWanted(base, ours) {
		return base, ours, nil
	}
	// Failing that, bring in all of Theirs but the open conflicts.
	base = applyChange(mergeWith(s, Choice{Take: Theirs}), agreed, s.Theirs)
	if givesWanted(base, want.Data) {
		return base, want.Data, nil
	}
	return nil, nil, problem.New(problem.Conflict, "this conflict cannot be settled apart from the others").
		At(path).In(c.Field, 0).Try("resolve the whole record, or edit it")
}

// sameConflict compares by value, since resolving one item of a list may renumber the others.
func sameConflict(a, b Conflict) bool { return a.Ours.Equal(b.Ours) && a.Theirs.Equal(b.Theirs) }

func sameMeaning(path content.Path, a, b []byte, limits content.Limits) bool {
	if bytes.Equal(a, b) {
		return true
	}
	one, errOne := Parse(path, a, limits)
	other, errOther := Parse(path, b, limits)
	return errOne == nil && errOther == nil && one.Root.Equal(other.Root) && one.Body == other.Body
}

func noConflict(field string, conflicts []Conflict) problem.Problem {
	fault := problem.New(problem.NotFound, "the field has no conflict").In(field, 0)
	fields := make([]string, len(conflicts))
	for i, c := range conflicts {
		fields[i] = c.Field
	}
	if nearest, _ := problem.Nearest(field, fields); nearest != "" {
		return fault.Try("the nearest conflict is at %s", problem.Shell(nearest))
	}
	return fault.Try("resolve the whole record, without naming a field")
}
