package repo

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stet-content/stet/internal/base/gitcmd"
)

// repeat runs each step over and over in its own goroutine, until stop is called.
func repeat(steps ...func()) (stop func()) {
	var group sync.WaitGroup
	var stopped atomic.Bool
	for _, step := range steps {
		group.Go(func() {
			for step(); !stopped.Load(); {
				step()
			}
		})
	}
	return func() { stopped.Store(true); group.Wait() }
}

func TestNoUpdateIsLostInARaceWithGit(t *testing.T) {
	const contested Ref = "refs/stet/deep/contested"
	r := newRepo(t)
	commitOn(r, contested, records(1, "first"))
	var wins, serial atomic.Int64
	stage := func() (b *Batch, old, next Hash) {
		b, old = r.Batch(), must(r.Ref(contested))
		return b, old, stageCommit(b, old, records(1, fmt.Sprint(serial.Add(1))))
	}
	ours := func() {
		b, old, next := stage()
		if _, err := b.Apply(RefUpdate{contested, old, next}); err == nil {
			wins.Add(1)
		} else if !errors.Is(err, ErrMoved) {
			t.Error(err)
		}
	}
	for range 30 {
		b, old, next := stage()
		check(b.Flush())
		var group sync.WaitGroup
		group.Go(func() {
			if _, err := gitcmd.Run(t.Context(), r.Dir(), "update-ref", string(contested), next.String(), old.String()); err == nil {
				wins.Add(1)
			}
		})
		group.Go(func() { _, _ = gitcmd.Run(t.Context(), r.Dir(), "pack-refs", "--all") })
		group.Go(ours)
		group.Go(ours)
		group.Wait()
	}
	if got := git(t, r.Dir(), "rev-list", "--count", string(contested)); got != fmt.Sprint(wins.Load()+1) {
		t.Errorf("%d updates were acknowledged after the first commit, and the history has %s", wins.Load(), got)
	}
}

func TestReadsSurviveGitRearrangingTheRepository(t *testing.T) {
	if testing.Short() {
		t.Skip("a stress test beside git gc; make test-all runs it")
	}
	r := newRepo(t)
	r.trees.budget, r.blobs.budget, r.commits.budget, r.objects.packs.bases.budget = 0, 0, 0, 0
	commitOn(r, live, records(20, "first"))
	clone := t.TempDir()
	git(t, clone, "clone", "--bare", r.Dir(), ".")
	pusher := open(t, clone)
	read := func() {
		tip := must(r.Ref(live))
		if len(textsOf(r, must(r.Commit(tip)).Tree)) < 20 || len(must(r.Resolve(tip.String()[:9]))) != 1 || len(must(r.Refs(""))) != 1 {
			t.Errorf("commit %s is incomplete", tip)
		}
	}
	defer repeat(read, read)()
	for i, args := range [][]string{
		{"gc", "--prune=now"}, {"maintenance", "run", "--task=loose-objects"}, {"repack", "-adf"},
		{"maintenance", "run", "--task=incremental-repack"}, {"prune-packed"}, {"gc", "--prune=now"},
	} {
		for _, n := range []int{110, 2} { // git keeps a large push as a pack.
			commitOn(pusher, live, records(n, fmt.Sprint(i, n)))
			git(t, clone, "push", "origin", "live")
		}
		git(t, r.Dir(), args...)
	}
}

func TestWritersSurviveUpkeepAndGC(t *testing.T) {
	if testing.Short() {
		t.Skip("a stress test beside git gc; make test-all runs it")
	}
	r := newRepo(t)
	var steps []func()
	var counts [3]int
	for i := range counts {
		steps = append(steps, func() {
			counts[i]++
			commitOn(r, Ref(fmt.Sprint("refs/stet/writer/", i)), records(1+i*packFrom, fmt.Sprint(i, counts[i])))
		})
	}
	stop := repeat(append(steps, func() { check(r.Upkeep(t.Context())) })...)
	for range 5 {
		if _, err := gitcmd.Run(t.Context(), r.Dir(), "gc"); err != nil && !strings.Contains(err.Error(), "gc is already running") &&
			!strings.Contains(err.Error(), gcPIDFile+lockSuffix) {
			t.Error(err)
		}
	}
	stop()
	fsck(t, r.Dir())
	for i, count := range counts {
		if got := git(t, r.Dir(), "rev-list", "--count", fmt.Sprint("refs/stet/writer/", i)); got != strconv.Itoa(count) {
			t.Errorf("writer %d made %d commits, and has %s", i, count, got)
		}
	}
}

func TestUpkeepPacksWhenDueAndKeepsUnreachableObjects(t *testing.T) {
	r := newRepo(t)
	commitOn(r, live, records(2000, "large"))
	large := glob(r, "objects/pack/*.pack")[0]
	b := r.Batch()
	unreachable := stageCommit(b, Hash{}, records(1, "unreachable"))
	check(b.Flush())
	for i := range upkeepPacks - 1 {
		check(r.Upkeep(t.Context()))
		commitOn(r, live, records(packFrom, fmt.Sprint(i)))
	}
	if packs := glob(r, "objects/pack/*.pack"); len(packs) != upkeepPacks {
		t.Fatalf("there are %d packs before upkeep is due", len(packs))
	}
	check(r.Upkeep(t.Context()))
	if packs, loose := glob(r, "objects/pack/*.pack"), glob(r, "objects/??/*"); len(packs) != 2 || len(loose) > 0 || !exists(large) {
		t.Errorf("want the large pack and one more, got %v and %v", packs, loose)
	}
	if fresh := open(t, r.Dir()); !maps.Equal(textsOf(fresh, must(fresh.Commit(unreachable)).Tree), records(1, "unreachable")) {
		t.Error("the unreachable commit changed")
	}
	fsck(t, r.Dir())
}

func TestUpkeepPacksLooseObjects(t *testing.T) {
	r := newRepo(t)
	b := r.Batch()
	for i := 0; !must(r.objects.needsPacking()); i++ {
		if text := []byte(strconv.Itoa(i)); HashBlob(text)[0] == 0x17 {
			b.AddBlob(text)
			check(b.Flush())
		}
	}
	check(r.Upkeep(t.Context()))
	if loose := glob(r, "objects/??/*"); len(loose) > 0 {
		t.Errorf("still loose: %v", loose)
	}
}

func TestUpkeepAndGCNeverRunTogether(t *testing.T) {
	r := newRepo(t)
	release := must(r.refs.dirs.lockOutGC())
	if _, err := gitcmd.Run(t.Context(), r.Dir(), "gc"); err == nil || !strings.Contains(err.Error(), "gc is already running") {
		t.Errorf("git gc gave %v", err)
	}
	check(r.RecoverLocks()) // As if the process had been killed.
	git(t, r.Dir(), "gc")
	release()

	ended := gitcmd.Command(t.Context(), r.Dir(), "version")
	check(ended.Run())
	for pid, running := range map[int]bool{os.Getppid(): true, ended.Process.Pid: false} {
		check(os.WriteFile(r.Dir()+"/"+gcPIDFile, fmt.Appendf(nil, "%d %s", pid, must(os.Hostname())), 0o644))
		check(r.RecoverLocks())
		if release = must(r.refs.dirs.lockOutGC()); (release == nil) != running {
			t.Errorf("beside a gc that is running (%v), the claim went the wrong way", running)
		} else if !running {
			release()
		}
	}
}

func TestDescriptorsDoNotGrowAndCloseReleasesThem(t *testing.T) {
	descriptors := func() int {
		entries, err := os.ReadDir("/proc/self/fd")
		if err != nil {
			t.Skip("descriptors cannot be counted here")
		}
		return len(entries)
	}
	r := newRepo(t)
	before := descriptors()
	for i := range 8 {
		must(r.objects.read(commitOn(r, live, records(packFrom, fmt.Sprint(i)))))
		git(t, r.Dir(), "repack", "-ad")
	}
	during := descriptors()
	check(r.Close())
	if after := descriptors(); during > before+2 || after > before {
		t.Errorf("%d descriptors before, %d during and %d after", before, during, after)
	}
}
