package repo

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/disk/disktest"
)

func TestEveryFaultInApplyLeavesRefsWholeAndInOrder(t *testing.T) {
	if testing.Short() {
		t.Skip("fault injection is slow: make test-all runs it")
	}
	template := newRepo(t)
	first := commitOn(template, live, records(packFrom, "a"))
	must(template.Batch().Apply(RefUpdate{Ref: "refs/heads/draft", New: first}))
	git(t, template.Dir(), "pack-refs", "--all")
	draft := commitOn(template, "refs/heads/draft", map[Path]string{"loose": "text"})

	for name, texts := range map[string]map[Path]string{"loose": {"again": "text"}, "pack": records(packFrom, "b")} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			disktest.Each(t, func(t *testing.T, watch func(string) *disktest.Disk) {
				dir := t.TempDir()
				check(os.CopyFS(dir, os.DirFS(template.Dir())))
				b := open(t, dir).Batch()
				next := stageCommit(b, first, texts)
				updates := []RefUpdate{{live, first, next}, {"refs/heads/draft", draft, Hash{}}, {"refs/stet/state", Hash{}, next}}
				d := watch(dir)
				moved, err := b.Apply(updates...)
				d.Recover()

				r := open(t, dir)
				check(r.RecoverLocks())
				fsck(t, dir)
				done := countApplied(t, r, updates)
				mayLoseLast := err != nil && d.Fault() == disktest.PowerCut
				if done != moved && (!mayLoseLast || done != moved-1) || err == nil && done != len(updates) {
					t.Fatalf("%d refs moved, but Apply returned %d, %v", done, moved, err)
				}
				if left := litter(r); len(left) > 0 {
					t.Fatalf("left behind: %v", left)
				}
				b = r.Batch()
				stageCommit(b, first, texts)
				must(b.Apply(updates[done:]...))
				textsOf(open(t, dir), must(r.Commit(next)).Tree)
			})
		})
	}
}

// countApplied fails unless some first updates are at New and the rest at Old.
func countApplied(t *testing.T, r *Repo, updates []RefUpdate) (done int) {
	t.Helper()
	for i, update := range updates {
		if now := must(r.Ref(update.Ref)); now == update.New && done == i {
			done++
		} else if now != update.Old {
			t.Fatalf("%s is at %s, with %d refs before it moved", update.Ref, now, done)
		}
	}
	return done
}

func litter(r *Repo) []string {
	return slices.Concat(glob(r, "*.lock"), glob(r, ".stet*"), glob(r, "refs/*/*.lock"), glob(r, "objects/pack/tmp*"))
}

func TestARetryMakesDurableWhatAFailedApplyLeftUnsynced(t *testing.T) {
	for _, size := range []int{1, packFrom} {
		for n, struck := 1, true; struck; n++ {
			r := newRepo(t)
			d := disktest.Watch(t, r.Dir(), disktest.IOError, n).WithPowerCut()
			b := r.Batch()
			update := RefUpdate{Ref: live, New: stageCommit(b, Hash{}, records(size, "a"))}
			moved, err := b.Apply(update)
			if struck = d.Struck(); moved == 1 && err != nil {
				continue
			} else if err != nil {
				must(b.Apply(update))
			}
			d.Recover()
			fresh := open(t, r.Dir())
			if texts := textsOf(fresh, must(fresh.Commit(must(fresh.Ref(live)))).Tree); len(texts) != size {
				t.Fatalf("call %d: %d of %d files are left", n, len(texts), size)
			}
		}
	}
}

func TestAnInterruptedInitCanBeRunAgain(t *testing.T) {
	disktest.Each(t, func(t *testing.T, watch func(string) *disktest.Disk) {
		root := t.TempDir()
		dir, d := filepath.Join(root, "repo.git"), watch(root)
		_, err := Init(dir)
		d.Recover()
		if _, openErr := Open(dir); err != nil && openErr != nil {
			must(Init(dir))
		}
		if got := git(t, dir, "--git-dir=.", "config", "core.fsync"); got != "all" {
			t.Errorf("core.fsync is %q", got)
		}
	})
}

const victimVariable = "STET_TEST_PUBLISH_UNTIL_KILLED"

// publishUntilKilled runs in a child process, and prints each acknowledged commit.
func publishUntilKilled(dir string) {
	r := must(Open(dir))
	for i := 0; ; i++ {
		b, old := r.Batch(), must(r.Ref(live))
		next := stageCommit(b, old, records(1+i%2*packFrom, old.String()))
		must(b.Apply(RefUpdate{live, old, next}, RefUpdate{"refs/stet/state", must(r.Ref("refs/stet/state")), next}))
		fmt.Println(next)
	}
}

func TestAcknowledgedCommitsSurviveKill9(t *testing.T) {
	if testing.Short() {
		t.Skip("kills are slow: make test-all runs it")
	}
	r, random := newRepo(t), rand.New(rand.NewPCG(3, 3))
	for range 24 {
		victim := exec.CommandContext(t.Context(), must(os.Executable()))
		victim.Env, victim.Stderr = append(os.Environ(), victimVariable+"="+r.Dir()), os.Stderr
		lines := bufio.NewScanner(must(victim.StdoutPipe()))
		check(victim.Start())
		var acknowledged Hash
		for lines.Scan() {
			if acknowledged.IsZero() {
				time.AfterFunc(time.Duration(random.IntN(15_000))*time.Microsecond, func() { _ = victim.Process.Kill() })
			}
			acknowledged = must(ParseHash(lines.Text()))
		}
		if exit, ok := errors.AsType[*exec.ExitError](victim.Wait()); !ok || exit.ExitCode() == 2 {
			t.Fatalf("the writer ended by itself: %v", exit)
		}
		check(r.RecoverLocks())
		state := must(r.Ref("refs/stet/state"))
		if !must(r.IsAncestor(acknowledged, state)) || !must(r.IsAncestor(state, must(r.Ref(live)))) || len(litter(r)) > 0 {
			t.Fatalf("%s is lost, the refs are out of order, or files are left: %v", acknowledged, litter(r))
		}
	}
	fsck(t, r.Dir())
}

func TestALooseObjectAppearsAfterThoseItRefersTo(t *testing.T) {
	r := newRepo(t)
	b := r.Batch()
	commit := stageCommit(b, Hash{}, map[Path]string{"a/b/c": "text"})
	d := disktest.Watch(t, r.Dir(), disktest.IOError, 0)
	check(b.Flush())
	root := must(r.Commit(commit)).Tree
	var want, got []string
	for _, path := range []Path{"a/b/c", "a/b", "a"} {
		want = append(want, must(r.Lookup(root, path)).Hash.String())
	}
	want = append(want, root.String(), commit.String())
	for _, call := range d.Calls() {
		if call.Op == disk.OpRename {
			got = append(got, filepath.Base(filepath.Dir(call.To))+filepath.Base(call.To))
		}
	}
	if got = slices.Compact(got); !slices.Equal(got, want) { // a rename is tried again once its folder is made
		t.Errorf("they appeared as %v, not as %v", got, want)
	}
}
