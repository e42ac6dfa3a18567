package merge_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

type (
	files  = fixture.Files
	drafts = []fixture.Change
)

const policy = fixture.Policy + `languages: [en, de]
types:
  article:
    match: news/**
    unique: [slug, {field: label, on_publish: update}]
`

// A scenario is a base, what live has become since, and a workspace's drafts.
type scenario struct {
	base   files
	live   files // nil if nothing was published in between
	drafts drafts
	policy string // added to the usual one
}

func (s scenario) sides(t testing.TB) (*fixture.Repo, *merge.Sides) {
	t.Helper()
	r := fixture.New(t)
	withPolicy := func(given files) files {
		all := files{content.PolicyPath: policy + s.policy}
		maps.Copy(all, given)
		return all
	}
	base := r.Live(withPolicy(s.base))
	live := base
	if s.live != nil {
		live = r.Live(withPolicy(s.live))
	}
	return r, r.Sides(live, base, s.drafts...)
}

// plan merges the drafts at the given paths, or all of them.
func (s scenario) plan(t testing.TB, only ...content.Path) *merge.Plan {
	t.Helper()
	r, sides := s.sides(t)
	plan, err := merge.Drafts(r.Batch, sides, draftsAt(sides, only...))
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func draftsAt(sides *merge.Sides, only ...content.Path) []*draft.Draft {
	return slices.DeleteFunc(slices.Clone(sides.State.Drafts), func(d *draft.Draft) bool {
		return len(only) > 0 && !slices.Contains(only, d.Path())
	})
}

// wantFiles compares all of a tree but its policy.
func wantFiles(t *testing.T, plan *merge.Plan, tree repo.Hash, want files) {
	t.Helper()
	got := files{}
	for path, file := range plan.Live.Other(tree).Files("") {
		got[path] = string(plan.Live.Data(file))
	}
	delete(got, content.PolicyPath)
	if !maps.Equal(got, want) {
		t.Errorf("got the files\n%q, want\n%q", got, want)
	}
}

func wantLines(t *testing.T, what string, got, want []string) {
	t.Helper()
	slices.Sort(got)
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %q, want %q", what, got, want)
	}
}

func problems(plan *merge.Plan) (lines []string) {
	for _, p := range plan.Problems(func(path content.Path) string { return string(path) }) {
		lines = append(lines, fmt.Sprintf("%s: %s: %s", p.Path, p.Field, p.Message))
	}
	return lines
}

func moved(from, to content.Path) fixture.Change { return fixture.Change{From: from, To: to} }
func deleted(path content.Path) fixture.Change   { return fixture.Change{From: path} }

func edited(path content.Path, text string) fixture.Change {
	return fixture.Change{From: path, To: path, Text: text}
}

func added(path content.Path, text string) fixture.Change {
	return fixture.Change{To: path, Text: text}
}
