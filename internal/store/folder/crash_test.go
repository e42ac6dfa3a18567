package folder

import (
	"bufio"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"
)

var (
	before = files{"changed": "1", "d/deleted": "1", "link": "->a", "same": "1"}
	after  = files{"changed": "version 2", "e/new": "2", "link": "->b", "same": "1"}
)

// crashAt stops a Follow dead on reaching a stage for the nth time, and opens
// the folder again.
func (s *site) crashAt(at phase, nth int, tree files) {
	s.t.Helper()
	s.work.pause = func(reached phase) {
		if reached == at {
			if nth--; nth == 0 {
				panic("crash")
			}
		}
	}
	defer func() {
		if cause := recover(); cause != "crash" {
			s.t.Fatalf("no crash at phase %d: %v", at, cause)
		}
		s.reopen()
	}()
	s.followFiles(tree)
}

func TestAHalfUpdatedFolderIsNoEdit(t *testing.T) {
	for at := planned; at <= oldDeleted; at++ {
		for round := 1; round <= 2; round++ {
			for name, next := range map[string]files{"forwards": after, "back": before} {
				t.Run(fmt.Sprintf("phase %d of round %d then %s", at, round, name), func(t *testing.T) {
					s := newSite(t)
					s.followFiles(before)
					s.crashAt(at, round, after)
					s.wantEdits(nil)
					s.followFiles(next)
					s.wantDisk(next)
				})
			}
		}
	}
}

func TestATemporaryFileCutShortIsCleared(t *testing.T) {
	for _, remnant := range []string{"", "vers", "ver\x00\x00\x00"} {
		s := newSite(t)
		s.followFiles(before)
		s.crashAt(prepared, 2, after)
		s.write(temporaryName("changed"), remnant)
		s.wantEdits(nil)
		s.followFiles(after)
		s.wantDisk(after)
	}
}

func TestAnEditAfterACrashKeepsABaseThatUndoesNothing(t *testing.T) {
	s := newSite(t)
	s.followFiles(before)
	s.crashAt(prepared, 2, after)
	s.write("changed", "mine")
	s.followFiles(after)
	s.wantEdits(files{"changed": "1 > mine"})
}

func TestAnEditDisplacedAtTheMomentOfACrashIsPutBack(t *testing.T) {
	for name, next := range map[string]files{"replaced": {"a": "2"}, "removed": {}} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.followFiles(files{"a": "1"})
			s.crashAt(swapped, 1, next)
			s.write(temporaryName("a"), "mine")
			s.wantEdits(files{"a": "1 > mine"})
			s.wantDisk(files{"a": "mine"})
		})
	}
}

func generation(n int) files {
	tree := many(30, strconv.Itoa(n))
	tree[fmt.Sprintf("only/%d/file", n%3)] = "x"
	return tree
}

const (
	generations = 4
	victimHome  = "STET_TEST_FOLDER_VICTIM"
)

func inHome(home string) func(*Options) {
	return func(o *Options) { o.Dir, o.Manifest = filepath.Join(home, "work"), filepath.Join(home, "work.db") }
}

func TestKillAtAnyMomentLeavesNoEdit(t *testing.T) {
	if home := os.Getenv(victimHome); home != "" {
		s := newSite(t, inHome(home))
		for n := range 10_000 {
			s.followFiles(generation(n % generations))
			fmt.Println("followed")
		}
		return
	}
	if testing.Short() {
		t.Skip("kills are slow: make test-all runs it")
	}
	home, random := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	for range 15 {
		victim := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		victim.Env = append(os.Environ(), victimHome+"="+home, "TMPDIR="+home)
		out, err := victim.StdoutPipe()
		must(t, err)
		must(t, victim.Start())
		line, _ := bufio.NewReader(out).ReadString('\n')
		time.Sleep(time.Duration(random.IntN(20_000)) * time.Microsecond)
		must(t, victim.Process.Kill())
		_ = victim.Wait()
		same(t, "the victim's output", line, "followed\n")

		s := newSite(t, inHome(home))
		for n := range generations {
			s.view(generation(n))
		}
		s.wantEdits(nil)
		s.followFiles(generation(1))
		s.wantDisk(generation(1))
		must(t, s.Close())
	}
}

func TestAdoptTakesDifferencesAsEditsAndWritesWhatIsMissing(t *testing.T) {
	s := newSite(t)
	tree := files{"a": "1", "b": "1", "c": "1"}
	s.followFiles(tree)
	s.write("a", "mine")
	s.remove("b")
	s.write("new", "mine")
	must(t, os.Remove(s.options.Manifest))
	s.reopen()
	if _, err := s.Scan(t.Context()); s.Known() || !errors.Is(err, ErrUnknown) {
		t.Fatalf("Known is %v and Scan returned %v", s.Known(), err)
	}
	must(t, s.Adopt(t.Context(), s.view(tree)))
	s.wantDisk(files{"a": "mine", "b": "1", "c": "1", "new": "mine"})
	s.wantEdits(files{"a": "1 > mine", "new": "- > mine"})
}

func TestADamagedManifestIsNeverBelieved(t *testing.T) {
	s := newSite(t)
	tree := many(200, "1")
	s.followFiles(tree)
	// Damage to the newest commit reads as a crash during it, which the tests
	// above cover. So let the newest commit say nothing new.
	must(t, s.work.manifest.Commit(s.work.manifest.State(), nil))
	s.write("d00/f00000", "mine")
	want := maps.Clone(tree)
	want["d00/f00000"] = "mine"
	must(t, s.Close())
	sound, err := os.ReadFile(s.options.Manifest)
	must(t, err)

	random, noticed := rand.New(rand.NewPCG(2, 2)), 0
	for i := range 60 {
		data := append([]byte{}, sound...)
		page := 4096 * random.IntN(20)
		switch i % 4 {
		case 0:
			data = data[:page+random.IntN(2)*100]
		case 1:
			clear(data[page : page+4096])
		case 2:
			data[page+random.IntN(64)] ^= 1 << random.IntN(8)
		case 3:
			for range 20 {
				data[page+random.IntN(4096)] = byte(random.Uint32())
			}
		}
		must(t, s.Close())
		must(t, os.RemoveAll(s.options.Manifest))
		must(t, os.WriteFile(s.options.Manifest, data, 0o600))
		s.reopen()
		if _, err := s.Scan(t.Context()); !s.Known() {
			noticed++
		} else {
			must(t, err)
		}
		s.followFiles(tree)
		s.wantEdits(files{"d00/f00000": "1 > mine"})
	}
	s.wantDisk(want)
	if noticed < 15 {
		t.Errorf("only %d rounds damaged anything that is read", noticed)
	}
}
