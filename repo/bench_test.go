package repo

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/gitcmd"
)

// A site is generated records of about 1 kB, spread over folders of a given size.
type site struct {
	*Repo
	size, perFolder int
	random          *rand.Rand
}

func newSite(b *testing.B, size, perFolder int) site {
	b.Helper()
	s := site{newRepo(b), size, perFolder, rand.New(rand.NewPCG(5, 5))}
	texts := map[Path]string{}
	for i := range size {
		texts[s.path(i)] = s.text()
	}
	commitOn(s.Repo, live, texts)
	return s
}

func (s site) path(i int) Path {
	folder := i / s.perFolder
	return Path(fmt.Sprintf("section-%d/page-%d/record-%d.yaml", folder/30, folder, i))
}

func (s site) text() string {
	words := strings.Fields("the a of record page draft stage live publish review editor counsel field title summary change version site")
	text := fmt.Appendf(nil, "id: %x\nbody:", s.random.Uint64())
	for len(text) < 1000 {
		text = append(append(text, ' '), words[s.random.IntN(len(words))]...)
	}
	return string(text)
}

// change edits ten records, which are even or odd so that two sides never meet.
func (s site) change(batch *Batch, base Hash, parity int) Hash {
	texts := map[Path]string{}
	for range 10 {
		texts[s.path(s.random.IntN(s.size/2)*2+parity)] = s.text()
	}
	return stageCommit(batch, base, texts)
}

type timings []time.Duration

func (t *timings) add(work func()) {
	start := time.Now()
	work()
	*t = append(*t, time.Since(start))
}

func (t *timings) median() float64 {
	return slices.Sorted(slices.Values(*t))[len(*t)/2].Seconds() * 1000
}

func report(b *testing.B, ours, gits timings) {
	b.Helper()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours.median(), "ms")
	b.ReportMetric(gits.median(), "git-ms")
	b.ReportMetric(gits.median()/ours.median(), "times-faster")
}

// BenchmarkPublish merges ten changes a side. Stet moves three refs and git one.
func BenchmarkPublish(b *testing.B) {
	for _, shape := range [][2]int{{1000, 100}, {100_000, 100}, {10_000, 10_000}} {
		b.Run(fmt.Sprintf("%d-in-folders-of-%d", shape[0], shape[1]), func(b *testing.B) {
			s := newSite(b, shape[0], shape[1])
			var ours, gits timings
			for b.Loop() {
				base, left, right := s.diverge()
				ours.add(func() { s.publish(base, left, right) })
				_, left, right = s.diverge()
				gits.add(func() {
					tree := git(b, s.Dir(), "merge-tree", "--write-tree", left.String(), right.String())
					commit := git(b, s.Dir(), "commit-tree", "-m", "Publish", "-p", left.String(), "-p", right.String(), tree)
					git(b, s.Dir(), "update-ref", string(live), commit, left.String())
				})
				check(s.Upkeep(b.Context()))
			}
			report(b, ours, gits)
		})
	}
}

func (s site) diverge() (base, left, right Hash) {
	batch, base := s.Batch(), must(s.Ref(live))
	left, right = s.change(batch, base, 0), s.change(batch, base, 1)
	must(batch.Apply(RefUpdate{live, base, left}, RefUpdate{"refs/heads/draft", must(s.Ref("refs/heads/draft")), right}))
	return base, left, right
}

func (s site) publish(base, left, right Hash) {
	const state Ref = "refs/stet/state"
	batch, files := s.Batch(), map[Path]File{}
	for _, change := range must(s.Diff(must(s.Commit(base)).Tree, must(s.Commit(right)).Tree)) {
		files[change.Path] = change.New
	}
	tree := must(batch.EditTree(must(s.Commit(left)).Tree, files))
	merge := batch.AddCommit(Commit{tree, []Hash{left, right}, editor, editor, "Publish\n"})
	oldState, notes := must(s.Ref(state)), map[Path]string{}
	for i := range 20 { // These bring the objects to about forty.
		notes[Path(fmt.Sprint("drafts/", i))] = fmt.Sprint(merge, i)
	}
	must(batch.Apply(RefUpdate{live, left, merge}, RefUpdate{"refs/heads/draft", right, merge},
		RefUpdate{state, oldState, stageCommit(batch, oldState, notes)}))
}

// BenchmarkRecoverLocks is what a command pays at its start with 200 workspaces.
func BenchmarkRecoverLocks(b *testing.B) {
	r := newRepo(b)
	commit := commitOn(r, live, records(1, "a"))
	for i := range 200 {
		name := Ref(fmt.Sprint("draft-", i))
		must(r.Batch().Apply(RefUpdate{Ref: "refs/heads/" + name, New: commit}, RefUpdate{Ref: "refs/stet/drafts/" + name, New: commit}))
	}
	for b.Loop() {
		check(r.RecoverLocks())
	}
}

// BenchmarkLargePack reads 100,000 records that git has packed with deltas.
func BenchmarkLargePack(b *testing.B) {
	s := newSite(b, 100_000, 100)
	git(b, s.Dir(), "repack", "-adf")
	var blobs []Hash
	var input strings.Builder
	check(s.Walk(must(s.Commit(must(s.Ref(live)))).Tree, "", func(_ Path, f File) error {
		blobs = append(blobs, f.Hash)
		input.WriteString(f.Hash.String() + "\n")
		return nil
	}))
	compare := func(name, stdin string, read func(*Repo)) {
		b.Run(name, func(b *testing.B) {
			var ours, gits timings
			for b.Loop() {
				ours.add(func() {
					r := must(Open(s.Dir()))
					read(r)
					check(r.Close())
				})
				cmd := gitcmd.Command(b.Context(), s.Dir(), "cat-file", "--batch", "--buffer")
				cmd.Stdin = strings.NewReader(stdin)
				gits.add(func() { check(cmd.Run()) })
			}
			report(b, ours, gits)
		})
	}
	compare("open-and-read-one", "live:"+string(s.path(777)), func(r *Repo) {
		must(r.Blob(must(r.Lookup(must(r.Commit(must(r.Ref(live)))).Tree, s.path(777))).Hash))
	})
	compare("read-all", input.String(), func(r *Repo) {
		var group sync.WaitGroup
		for half := range slices.Chunk(blobs, len(blobs)/2) {
			group.Go(func() {
				for _, h := range half {
					must(r.Blob(h))
				}
			})
		}
		group.Wait()
	})
}
