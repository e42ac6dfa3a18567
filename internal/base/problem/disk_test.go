package problem

import (
	"io/fs"
	"strings"
	"syscall"
	"testing"
)

func TestAFullOrReadOnlyDiskIsNamedAsTheCause(t *testing.T) {
	failed := func(errno syscall.Errno) error { return &fs.PathError{Op: "write", Path: "a", Err: errno} }
	for _, c := range []struct {
		err           error
		message, hint string
	}{
		{failed(syscall.ENOSPC), "the disk is full: write a", "free some space"},
		{failed(syscall.EDQUOT), "the disk is full, by", "free some space or raise"},
		{New(Failed, "cannot keep events: %v", failed(syscall.EROFS)).Try("remove them"), "the disk is read-only: cannot keep", "mount it"},
		{New(Failed, "git gc: fatal: No space left on device"), "the disk is full: git gc", "free some space"},
		{New(Failed, "git push: remote: No space left on device").Try("ask the host"), "git push", "ask the host"},
		{New(Hook, "the hook said: no space left on device").Try("mend the hook"), "the hook said", "mend the hook"},
	} {
		got := From(c.err).Sorted().Sorted()[0] // lists are sorted again on their way out
		if !strings.HasPrefix(got.Message, c.message) || !strings.HasPrefix(got.Hint, c.hint) {
			t.Errorf("%v: got %q, with the hint %q", c.err, got.Message, got.Hint)
		}
	}
}
