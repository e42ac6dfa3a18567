package repo

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/disk/disktest"
	"github.com/stet-content/stet/internal/base/gitcmd"
)

func TestARunningGitKeepsItsLockAndIsWaitedFor(t *testing.T) {
	r := newRepo(t)
	first := commitOn(r, live, records(1, "a"))
	second := commitOn(r, live, records(1, "b"))
	cmd := gitcmd.Command(t.Context(), r.Dir(), "update-ref", "--stdin")
	in, out := must(cmd.StdinPipe()), bufio.NewScanner(must(cmd.StdoutPipe()))
	check(cmd.Start())
	must(fmt.Fprintf(in, "start\nupdate %s %s %s\nprepare\n", live, first, second))
	for out.Scan() && out.Text() != "prepare: ok" {
		t.Log(out.Text())
	}

	check(r.RecoverLocks())
	d, result := disktest.Watch(t, r.Dir(), disktest.IOError, 0), make(chan error, 1)
	go func() {
		_, err := r.Batch().Apply(RefUpdate{Ref: live, Old: second})
		result <- err
	}()
	for len(d.Calls()) < 3 && len(result) == 0 { // Until it has met the lock more than once.
		time.Sleep(time.Millisecond)
	}
	must(fmt.Fprintln(in, "commit"))
	check(errors.Join(in.Close(), cmd.Wait()))
	if err := <-result; !errors.Is(err, ErrMoved) || must(r.Ref(live)) != first {
		t.Errorf("got %v, with live at %s", err, must(r.Ref(live)))
	}
}

func TestALockThatGoesStaleIsTaken(t *testing.T) {
	r := newRepo(t)
	check(os.WriteFile(r.refs.path(live)+lockSuffix, nil, 0o644))
	backdate(r.refs.path(live)+lockSuffix, staleAfter-50*time.Millisecond)
	if commit := commitOn(r, live, records(1, "a")); must(r.Ref(live)) != commit || len(litter(r)) > 0 {
		t.Errorf("live is at %s, beside %v", must(r.Ref(live)), litter(r))
	}
}

func TestRecoverLocksRemovesOnlyWhatIsDead(t *testing.T) {
	r := newRepo(t)
	files := []struct {
		name string
		age  time.Duration
		kept bool
	}{
		{"refs/heads/old.lock", time.Minute, false},
		{"refs/heads/young.lock", -time.Minute, true},
		{"packed-refs.lock", time.Minute, false},
		{"packed-refs.new", time.Minute, false},
		{"objects/pack/" + tempPrefix + "a", 0, false},
		{"objects/pack/tmp_pack_working", time.Hour, true},
		{"objects/pack/.tmp-1-pack-a.pack", 2 * abandonedAfter, false},
		{"objects/pack/pack-a.keep", 2 * abandonedAfter, true},
	}
	for _, file := range files {
		check(os.WriteFile(filepath.Join(r.Dir(), file.name), nil, 0o644))
		backdate(filepath.Join(r.Dir(), file.name), file.age)
	}
	check(r.RecoverLocks())
	for _, file := range files {
		if exists(filepath.Join(r.Dir(), file.name)) != file.kept {
			t.Errorf("%s: want kept to be %v", file.name, file.kept)
		}
	}
}
