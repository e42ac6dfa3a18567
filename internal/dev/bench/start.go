package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

func measureVersion(r *run) error {
	dir := filepath.Join(r.dir, "empty")
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if err := writeFiles(dir, []file{{"empty.go", "package main\n\nfunc main() {}\n"}}); err != nil {
		return err
	}
	empty := filepath.Join(dir, "empty")
	if _, err := output(exec.CommandContext(r.ctx, "go", "build", "-o", empty, empty+".go")); err != nil {
		return err
	}
	version := func() (time.Duration, error) {
		took, out, err := timed(exec.CommandContext(r.ctx, r.stet, "version"))
		if err == nil && !strings.Contains(out, "stet") {
			err = fmt.Errorf("stet version printed %q", out)
		}
		return took, err
	}
	nothing := func() (time.Duration, error) {
		took, _, err := timed(exec.CommandContext(r.ctx, empty))
		return took, err
	}
	stet, other, err := medians(r.rounds, version, nothing)
	if err == nil {
		r.table.costs("`stet version` against an empty Go program", stet, other, 3)
	}
	return err
}

func measureCrash(r *run) error {
	size := r.largestUpTo(huge)
	killed, clean, err := medians(r.slowRounds(), r.readingAfter(size, (*site).kill), r.readingAfter(size, (*site).stop))
	if err == nil {
		r.table.costs("The first read after `kill -9` against after a clean stop, "+size.title, killed, clean, 5)
	}
	return err
}

// readingAfter has the daemon publish and then end. It times the next command,
// which needs the index to find the published record by its ID.
func (r *run) readingAfter(size shape, end func(*site) error) timing {
	return func() (time.Duration, error) {
		s, err := r.served(size)
		if err != nil {
			return 0, err
		}
		last := s.records - 1
		revision := fmt.Sprint(time.Now().UnixNano())
		if err := s.reset(mine); err != nil {
			return 0, err
		}
		if err := errors.Join(s.saveAndPublish(mine, []file{s.record(last, revision)}), end(s)); err != nil {
			return 0, err
		}
		took, summary, err := timed(s.command("show", recordID(last), "--field", "summary"))
		if err == nil && summary != "Revision "+revision {
			err = fmt.Errorf("the record that was published last reads %q", summary)
		}
		return took, err
	}
}
