package folder

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/ignore"
)

func newWatcher(t testing.TB) *Watcher {
	w, err := NewWatcher(nil)
	must(t, err)
	t.Cleanup(func() { _ = w.Close() })
	return w
}

// watchWith returns the edits that each call after the first one finds.
func (s *site) watchWith(w *Watcher) <-chan files {
	s.t.Helper()
	calls, f := make(chan files, 1000), s.Folder
	w.Watch(f, func() {
		edits, _ := f.Scan(s.t.Context())
		calls <- s.describe(edits)
	})
	s.next(calls)
	return calls
}

func (s *site) next(calls <-chan files) files {
	s.t.Helper()
	select {
	case edits := <-calls:
		return edits
	case <-time.After(30 * time.Second):
		s.t.Fatal("changed was not called")
		return nil
	}
}

// awaitCall waits for the call that finds want.
func (s *site) awaitCall(calls <-chan files, want files) {
	s.t.Helper()
	for fmt.Sprint(s.next(calls)) != fmt.Sprint(want) {
		continue
	}
}

func TestEachWayOfSavingIsNoticed(t *testing.T) {
	s := newSite(t)
	s.followFiles(files{"d/a": "1"})
	calls := s.watchWith(newWatcher(t))
	for _, c := range []struct {
		edit func()
		want files
	}{
		{func() { s.write("d/a", "2") }, files{"d/a": "1 > 2"}},
		{func() { s.renameSave("d/a", "3") }, files{"d/a": "2 > 3"}},
		{func() { s.write("x/y/z/b", "1") }, files{"x/y/z/b": "- > 1"}},
		{func() { s.write("x/y/z/b", "2") }, files{"x/y/z/b": "1 > 2"}},
		{func() { s.move("x", "d/w") }, files{"x/y/z/b": "2 > -", "d/w/y/z/b": "- > 2"}},
		{func() { s.write("d/w/y/z/b", "3") }, files{"d/w/y/z/b": "2 > 3"}},
		{func() { s.remove("d/w") }, files{"d/w/y/z/b": "3 > -"}},
	} {
		c.edit()
		s.awaitCall(calls, c.want)
		s.save()
	}
}

func TestAFileBrieflyMissingIsNotADelete(t *testing.T) {
	s, w := newSite(t), newWatcher(t)
	w.timing.missing = time.Minute
	s.followFiles(files{"a": "1"})
	calls := s.watchWith(w)
	s.write(".a.swp", "swap")
	s.write("4913", "")
	s.remove("4913")
	s.move("a", "a~")
	time.Sleep(6 * w.timing.quiet) // a slow editor
	s.write("a", "2")
	s.remove("a~")
	same(t, "the first call's edits", s.next(calls), files{"a": "1 > 2"})
}

func TestOwnWritesAndLitterCauseNoCall(t *testing.T) {
	s, w := newSite(t), newWatcher(t)
	s.followFiles(before)
	calls := s.watchWith(w)
	s.followFiles(after)
	s.write(".same.swp", "swap")
	time.Sleep(3 * w.timing.quiet) // time for a wrong call
	s.write("e/new", "mine")
	same(t, "the first call's edits", s.next(calls), files{"e/new": "2 > mine"})
}

func TestConstantWritingDoesNotPutTheCallOffForEver(t *testing.T) {
	s, w := newSite(t), newWatcher(t)
	w.timing.quiet, w.timing.longest = time.Minute, 50*time.Millisecond
	s.followFiles(files{"a": "1"})
	calls, n := s.watchWith(w), 0
	eventually(t, "a call", func() bool {
		n++
		s.write("a", strconv.Itoa(n))
		return len(calls) > 0
	})
}

func TestAWatchedScanCoversOnlyWhatChanged(t *testing.T) {
	if !orderedEvents {
		t.Skip("without ordered events every scan is in full")
	}
	s, w := newSite(t), newWatcher(t)
	w.timing.quiet, w.timing.longest = time.Hour, time.Hour
	s.followFiles(many(40, "1"))
	s.watchWith(w)
	s.write("d01/f00001", "unsaved")
	s.edits()
	s.write("d02/f00002", "mine")
	s.mu.Lock()
	defer s.mu.Unlock()
	same(t, "scope", s.watch.Load().takeScope(t.Context()), []content.Path{"d01/f00001", "d02/f00002"})
	same(t, "health", w.Health(), Health{Mode: "events", Folders: 1, Watches: 21})
}

// A second folder on the same files, not watched, is the oracle.
func TestAWatchedScanAgreesWithAFullOne(t *testing.T) {
	s, w := newSite(t), newWatcher(t)
	w.timing.quiet = time.Millisecond // so that the watch's own scans race too
	tree := files{"a/a/f": "1", "a/b/f": "1", "b/f": "1"}
	s.followFiles(tree)
	oracle := newSite(t, func(o *Options) { o.Dir = s.options.Dir })
	oracle.followFiles(tree)
	s.watchWith(w)
	random := rand.New(rand.NewPCG(4, 4))
	somewhere := func() string {
		p := s.at("")
		for range 1 + random.IntN(3) {
			p = filepath.Join(p, string("abc"[random.IntN(3)]))
		}
		return p
	}
	for i := range 1500 {
		switch p := somewhere(); random.IntN(12) {
		case 0:
			_ = os.RemoveAll(p)
		case 1, 2, 3, 4:
			_ = os.Rename(p, somewhere())
		case 5:
			_ = os.WriteFile(filepath.Join(filepath.Dir(p), ignore.FileName), []byte([]string{"", "c", "f"}[random.IntN(3)]), 0o666)
		default:
			_ = os.MkdirAll(p, 0o777)
			_ = os.WriteFile(filepath.Join(p, "f"), []byte(strconv.Itoa(i)), 0o666)
		}
		if random.IntN(4) == 0 {
			s.wantEdits(oracle.describe(oracle.edits()))
		}
	}
}

func TestAFolderMovedBetweenWorkspacesIsStillWatched(t *testing.T) {
	from, to, w := newSite(t), newSite(t), newWatcher(t)
	from.followFiles(files{"d/e/a": "1"})
	to.followFiles(nil)
	from.watchWith(w)
	to.watchWith(w)
	must(t, os.Rename(from.at("d"), to.at("d")))
	to.save()
	from.wantEdits(files{"d/e/a": "1 > -"})
	to.edits()
	to.write("d/e/a", "2")
	to.wantEdits(files{"d/e/a": "1 > 2"})
}

func TestAnIgnoredFolderIsWatchedOnlyOnceItIsMirrored(t *testing.T) {
	s, w := newSite(t), newWatcher(t)
	s.followFiles(files{".gitignore": "out"})
	s.write("out/deep/built", "x")
	calls := s.watchWith(w)
	same(t, "watches", w.Health().Watches, 1)
	s.followFiles(files{".gitignore": "out", "out/deep/a": "1"})
	s.write("out/deep/a", "2")
	s.awaitCall(calls, files{"out/deep/a": "1 > 2"})
}

func TestAnEditUndoneAfterHoldingAFileBackCausesACall(t *testing.T) {
	s := newSite(t)
	s.followFiles(files{"a": "1"})
	calls := s.watchWith(newWatcher(t))
	s.write("a", "mine")
	s.followFiles(files{"a": "2"})
	s.write("a", "1")
	s.awaitCall(calls, files{})
}

func TestAWatchedLiveFolderRepairsItself(t *testing.T) {
	s, w := newSite(t, live), newWatcher(t)
	s.followFiles(files{"d/a": "1"})
	f := s.Folder
	w.Watch(f, func() { _, _ = f.RevertStrays(t.Context()) })
	for _, harm := range []func(){
		func() { s.write("d/a", "stray") },
		func() { s.write("d/a", "stray") },
		func() { s.move("d", "e") },
		func() { s.move("", "../elsewhere") },
	} {
		f.mu.Lock() // not in the middle of the last repair
		harm()
		f.mu.Unlock()
		eventually(t, "the repair", func() bool {
			data, _ := os.ReadFile(s.at("d/a"))
			return string(data) == "1"
		})
	}
}

func TestAnOverflowLosesNoEdit(t *testing.T) {
	limit, err := os.ReadFile("/proc/sys/fs/inotify/max_queued_events")
	queue, _ := strconv.Atoi(strings.TrimSpace(string(limit)))
	if err != nil || queue > 100_000 {
		t.Skip("there is no inotify queue small enough to fill")
	}
	s, w := newSite(t), newWatcher(t)
	s.followFiles(files{"a": "1", "b": "1", "d/e/c": "1"})
	s.watchWith(w)
	w.mu.Lock() // stalls the event loop
	for i := range queue + 5000 {
		_ = os.Chmod(s.at([]string{"a", "b"}[i%2]), 0o644)
	}
	err = os.Rename(s.at("d"), s.at("moved"))
	w.mu.Unlock()
	must(t, err)
	s.wantEdits(files{"d/e/c": "1 > -", "moved/e/c": "- > 1"})
	eventually(t, "the overflow to be counted", func() bool { return w.Health().Overflows > 0 })
	s.write("moved/e/new", "1")
	s.wantEdits(files{"d/e/c": "1 > -", "moved/e/c": "- > 1", "moved/e/new": "- > 1"})
}

func TestRunningOutOfWatchesTurnsToPolling(t *testing.T) {
	s, w := newSite(t), newWatcher(t)
	w.timing.poll = 10 * time.Millisecond
	var added atomic.Int32
	w.addWatch = func(path string) error {
		if added.Add(1) > 3 {
			return syscall.ENOSPC
		}
		return w.events.Add(path)
	}
	s.followFiles(many(20, "1"))
	calls := s.watchWith(w)
	if h := w.Health(); h.Mode != "polling" || h.Watches != 0 || !strings.Contains(h.Error, "max_user_watches") {
		t.Errorf("health: %+v", h)
	}
	for _, text := range []string{"2", "3"} {
		s.write("d19/f00019", text)
		s.awaitCall(calls, files{"d19/f00019": "1 > " + text})
	}
}

func TestAWatchOutlivesItsFolder(t *testing.T) {
	s := newSite(t)
	calls := s.watchWith(newWatcher(t))
	for _, vanish := range []func(){func() { s.remove("") }, func() { s.move("", "../elsewhere") }} {
		s.followFiles(files{"d/a": "1"})
		s.write("d/a", "2")
		s.awaitCall(calls, files{"d/a": "1 > 2"})
		vanish()
		same(t, "edits when the folder goes", s.next(calls), nil)
	}
}

func TestClosingEndsTheWatchEvenFromItsOwnCall(t *testing.T) {
	s, w := newSite(t), newWatcher(t)
	s.followFiles(files{"d/a": "1"})
	closed := make(chan error)
	w.Watch(s.Folder, func() { closed <- s.Close() })
	must(t, <-closed)
	same(t, "health", w.Health(), Health{Mode: "events"})
	same(t, "the system's watches", w.events.WatchList(), nil)

	s.reopen()
	s.watchWith(w)
	must(t, w.Close())
	s.write("d/a", "2")
	same(t, "Watched", s.Watched(), false)
	s.wantEdits(files{"d/a": "1 > 2"})
}
