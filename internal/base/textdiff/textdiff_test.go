package textdiff

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestHunksTurnOldIntoNew(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		variety := 2 + r.IntN(400)
		old := make([]string, r.IntN(300))
		for i := range old {
			old[i] = strconv.Itoa(r.IntN(variety))
		}
		want := slices.Clone(old)
		for range r.IntN(80) {
			at := r.IntN(len(want) + 1)
			want = slices.Replace(want, at, min(at+r.IntN(3), len(want)), []string{strconv.Itoa(r.IntN(variety))}[:r.IntN(2)]...)
		}
		var got []string
		at := 0
		for i, h := range Hunks(old, want) {
			if i > 0 && h.Start <= at {
				t.Fatalf("%+v touches the hunk before it", h)
			}
			got, at = slices.Concat(got, old[at:h.Start], want[h.NewStart:h.NewEnd]), h.End
		}
		if got = append(got, old[at:]...); !slices.Equal(got, want) {
			t.Fatalf("from %v\n got %v\nwant %v", old, got, want)
		}
	}
}

func TestMergeCombinesOnlyWhatIsCertain(t *testing.T) {
	for _, c := range []struct{ name, base, ours, theirs, want string }{
		{"apart", "abc", "Abc", "abcd", "Abcd"},
		{"the same change", "abc", "aXc", "aXcd", "aXcd"},
		{"neighbours rewritten", "abc", "Abc", "aBc", "ABc"},
		{"one line rewritten twice", "abc", "aXc", "aYc", "a<X|Y>c"},
		{"both append", "a", "aX", "aY", "a<X|Y>"},
		{"rewritten and removed", "abc", "aXc", "ac", "a<X|>c"},
		{"inserted beside a rewrite", "abc", "aXc", "abYc", "a<X|bY>c"},
	} {
		got := ""
		for _, region := range Merge(strings.Split(c.base, ""), strings.Split(c.ours, ""), strings.Split(c.theirs, "")) {
			if ours := strings.Join(region.Ours, ""); region.Conflict {
				got += "<" + ours + "|" + strings.Join(region.Theirs, "") + ">"
			} else {
				got += ours
			}
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestSpansPickOutWordsAndLines(t *testing.T) {
	for _, c := range []struct{ got, want []Span }{
		{Words("the old grey café opens", "the new red café opens"), []Span{{Same, "the "}, {Removed, "old grey"}, {Added, "new red"}, {Same, " café opens"}}},
		{Words("図書館", "図書室"), []Span{{Same, "図書"}, {Removed, "館"}, {Added, "室"}}},
		{Lines("a\nb\nc", "a\nc\n"), []Span{{Same, "a\n"}, {Removed, "b\nc"}, {Added, "c\n"}}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}
