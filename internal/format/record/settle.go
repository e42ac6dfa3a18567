package record

import (
	"bytes"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// Settle settles one conflict for good. Merging the new base and the new Ours
// with s.Theirs leaves just the other conflicts, and otherwise the same result.
// After the last conflict the base is s.Theirs and Ours is the merge.
func Settle(path content.Path, s Sides, limits content.Limits, c Choice) (base, ours []byte, err error) {
	with := func(s Sides, choices ...Choice) Merged { return Merge(path, s, limits, choices...) }
	open := with(s)
	if c.Field != "" && !slices.ContainsFunc(open.Conflicts, func(k Conflict) bool { return k.Field == c.Field }) {
		return nil, nil, noConflict(c.Field, open.Conflicts).At(path)
	}
	want := with(s, c)
	if len(want.Conflicts) == 0 {
		return s.Theirs, want.Data, nil
	}
	// carry makes in onto the change that leads from one outcome to another.
	carry := func(from, to Merged, onto []byte) []byte {
		return with(Sides{from.Data, onto, to.Data}, Choice{Take: Theirs}).Data
	}
	holds := func(base, ours []byte) bool {
		got := with(Sides{base, ours, s.Theirs})
		return slices.EqualFunc(got.Conflicts, want.Conflicts, sameDispute) && sameMeaning(path, got.Data, want.Data, limits)
	}
	// The conflict ends when the base agrees with Theirs about it.
	agreed := with(s, Choice{Field: c.Field, Take: Theirs}, Choice{Take: neither})
	base, ours = carry(with(s, Choice{Take: neither}), agreed, s.Base), carry(open, want, s.Ours)
	if holds(base, ours) {
		return base, ours, nil
	}
	// Failing that, bring in all of Theirs but the open conflicts.
	base = carry(with(s, Choice{Take: Theirs}), agreed, s.Theirs)
	if holds(base, want.Data) {
		return base, want.Data, nil
	}
	return nil, nil, problem.New(problem.Conflict, "this conflict cannot be settled apart from the others").
		At(path).In(c.Field, 0).Try("resolve the whole record, or edit it")
}

func sameDispute(a, b Conflict) bool { return a.Ours.Equal(b.Ours) && a.Theirs.Equal(b.Theirs) }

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
