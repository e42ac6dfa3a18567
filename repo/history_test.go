package repo

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/gitcmd"
)

func commitAt(b *Batch, seconds int, message string, parents ...Hash) Hash {
	s := Signature{editor.Name, editor.Email, time.Unix(int64(seconds), 0)}
	return b.AddCommit(Commit{Parents: parents, Author: s, Committer: s, Message: message})
}

func TestMergeBasesAgreeWithGitWhateverTheDates(t *testing.T) {
	r, random := newRepo(t), rand.New(rand.NewPCG(4, 4))
	b, commits := r.Batch(), []Hash{{}}
	for i := range 120 {
		var parents []Hash
		for range 1 + random.IntN(2) {
			parents = append(parents, commits[max(0, len(commits)-1-random.IntN(8))])
		}
		commits = append(commits, commitAt(b, 1+random.IntN(20), fmt.Sprint(i), parents...))
	}
	check(b.Flush())
	counts := map[int]int{}
	for range 150 {
		left, right := commits[1+random.IntN(120)], commits[1+random.IntN(120)]
		out, _ := gitcmd.Run(t.Context(), r.Dir(), "merge-base", "--all", left.String(), right.String()) // It exits 1 for none.
		want, got := strings.Fields(string(out)), strings.Fields(strings.Trim(fmt.Sprint(must(r.MergeBases(left, right))), "[]"))
		slices.Sort(want)
		slices.Sort(got)
		if !slices.Equal(got, want) || must(r.IsAncestor(left, right)) != slices.Contains(want, left.String()) {
			t.Fatalf("%s and %s: got %v, want %v", left, right, got, want)
		}
		counts[min(len(want), 2)]++
	}
	if len(counts) != 3 {
		t.Errorf("the history should give none, one and several bases: %v", counts)
	}
}

type countingReader struct {
	Reader
	commits int
}

func (c *countingReader) Commit(h Hash) (Commit, error) {
	c.commits++
	return c.Reader.Commit(h)
}

func TestTheWalkFollowsTheDivergenceNotTheHistory(t *testing.T) {
	for name, clock := range map[string]struct{ tick, side int }{"in order": {1, 9000}, "one second": {0, 100}, "skewed": {1, 1}} {
		b := newRepo(t).Batch()
		var base, tip Hash
		for i := range 3000 {
			if tip = commitAt(b, 100+i*clock.tick, "", tip); i == 2990 {
				base = tip
			}
		}
		counter := &countingReader{Reader: b}
		got := must(commonAncestors(counter, tip, commitAt(b, clock.side, "side", commitAt(b, clock.side, "side", base))))
		if !slices.Equal(got, []Hash{base}) || counter.commits > 40 {
			t.Errorf("%s: got %v from %d commits", name, got, counter.commits)
		}
	}
}

func TestResolveFindsEveryCommitWithAPrefixAndNothingElse(t *testing.T) {
	r := newRepo(t)
	b, byPrefix := r.Batch(), map[string]Hash{}
	var twin, loose Hash
	for i := 0; twin.IsZero(); i++ {
		loose = commitAt(r.Batch(), i, "")
		if twin = byPrefix[loose.String()[:4]]; !twin.IsZero() {
			check(b.Flush())
		}
		byPrefix[loose.String()[:4]] = commitAt(b, i, "")
	}
	check(b.Flush())
	if got := must(r.Resolve(strings.ToUpper(twin.String()[:4]))); len(got) != 2 || !slices.Contains(got, twin) || !slices.Contains(got, loose) {
		t.Errorf("got %v, want %s and %s", got, twin, loose)
	}
	for prefix, want := range map[string][]Hash{twin.String(): {twin}, loose.Short(): {loose}, emptyTree.Short(): nil, "ffffffff": nil} {
		if got := must(r.Resolve(prefix)); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", prefix, got, want)
		}
	}
	for _, prefix := range []string{"abc", "a../a", "live", twin.String() + "0"} {
		if _, err := r.Resolve(prefix); err == nil {
			t.Errorf("%q was accepted", prefix)
		}
	}
}
