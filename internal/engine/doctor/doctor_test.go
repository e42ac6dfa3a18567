//go:build unix

package doctor

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/internal/store/layout"
)

// expect requires one finding that says want and gives a next step, or none if want is "".
func expect(t *testing.T, found problem.List, want string) {
	t.Helper()
	if want == "" && len(found) == 0 {
		return
	}
	if want == "" || len(found) != 1 || !strings.Contains(found[0].Message+"; "+found[0].Hint, want) || found[0].Hint == "" {
		t.Errorf("found %#v, want %q", found, want)
	}
}

func put(t *testing.T, path, text string, perm os.FileMode) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), perm); err != nil {
		t.Fatal(err)
	}
}

func TestHooksThatCannotStart(t *testing.T) {
	for _, c := range []struct {
		name, text     string
		perm           os.FileMode
		fault, warning string
	}{
		{"pre-merge", "#!/bin/sh\n", 0o755, "", ""},
		{"pre-merge", "#!/usr/bin/env sh\n", 0o755, "", ""},
		{"pre-merge", "\x7fELF\n\x00", 0o755, "", ""},
		{"notes.txt", "", 0o644, "", ""},
		{"pre-save", "#!/bin/sh\n", 0o644, "not executable", ""},
		{"pre-merge", "exit 0\n", 0o755, "does not start with a #! line", ""},
		{"pre-merge", "#!/bin/sh\r\n", 0o755, "CRLF", ""},
		{"post-publish", "#!/absent/sh\n", 0o755, "needs /absent/sh", ""},
		{"post-publish", "#!/usr/bin/env absent-shell\n", 0o755, "needs absent-shell", ""},
		{"pre-merge/run", "", 0o755, "is not a file", ""},
		{"pre-merge.sh", "#!/bin/sh\n", 0o755, "", "rename it to pre-merge"},
		{"premerge", "#!/bin/sh\n", 0o755, "", "rename it to pre-merge"},
		{"", "a file in place of the folder", 0o644, "cannot list the hooks", ""},
	} {
		site := layout.Site(t.TempDir())
		put(t, filepath.Join(site.Hooks(), c.name), c.text, c.perm)
		f := examinePrograms(site)
		expect(t, f.Faults, c.fault)
		expect(t, f.Warnings, c.warning)
	}
}

func TestHookThatLinksToNothing(t *testing.T) {
	site := layout.Site(t.TempDir())
	put(t, filepath.Join(site.Hooks(), "notes.txt"), "", 0o644)
	if err := os.Symlink("absent", filepath.Join(site.Hooks(), "pre-save")); err != nil {
		t.Fatal(err)
	}
	expect(t, examinePrograms(site).Faults, "a link to nothing")
}

func TestWatchLimits(t *testing.T) {
	for _, c := range []struct {
		needed, limit int
		watcher       folder.Health
		warning       string
	}{
		{50, 100, folder.Health{Mode: "events"}, ""},
		{50, 0, folder.Health{Mode: "events"}, ""},
		{51, 100, folder.Health{Mode: "events"}, "max_user_watches=200"},
		{150, 100, folder.Health{Mode: "polling", Watches: 100}, "max_user_watches=300"},
		{150, 0, folder.Health{Mode: "polling", Watches: 100}, "ulimit -n"},
		{5, 100, folder.Health{Mode: "polling"}, "max_user_instances"},
		{5, 100, folder.Health{Mode: "events", Overflows: 2}, "overflowed 2 times"},
	} {
		f := examineWatches(c.needed, c.limit, c.watcher)
		expect(t, f.Faults, "")
		expect(t, f.Warnings, c.warning)
	}
}

func TestOnlyAnOldLockIsStale(t *testing.T) {
	site := layout.Site(t.TempDir())
	old := filepath.Join(site.Repo(), "refs", "heads", "spring.lock")
	put(t, old, "", 0o644)
	put(t, filepath.Join(site.Repo(), "packed-refs.lock"), "", 0o644)
	if err := os.Chtimes(old, time.Time{}, time.Now().Add(-2*staleLockAge)); err != nil {
		t.Fatal(err)
	}
	var f Findings
	f.checkLocks(site)
	expect(t, f.Warnings, "spring.lock behind")
}

func TestOldGit(t *testing.T) {
	for _, test := range []struct{ version, fault, warning string }{
		{"1.99.0", "needs 2.32", ""},
		{"2.31.8", "needs 2.32", ""},
		{"2.32.0.windows.1", "", "too old to sync"},
		{"2.35.8", "", "too old to sync"},
		{"2.36.0", "", ""},
		{"3.0.0", "", ""},
	} {
		var f Findings
		f.checkVersion("git version " + test.version)
		expect(t, f.Faults, test.fault)
		expect(t, f.Warnings, test.warning)
	}
}

func TestMissingGit(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	expect(t, examineGit(t.Context(), layout.Site(t.TempDir())).Faults, "install Git")
}
