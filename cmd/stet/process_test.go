package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// command prepares a program as exits would run it.
func (s shell) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = s.dir, append(isolated(s.dir), "PATH="+os.Getenv("PATH"), "TMPDIR="+s.dir)
	return cmd
}

func (s shell) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// put saves a file by rename, as editors do.
func (s shell) put(file, text string) error {
	file = filepath.Join(s.dir, file)
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	if err := os.WriteFile(file+"~", []byte(text), 0o666); err != nil {
		return err
	}
	return os.Rename(file+"~", file)
}

// soon reports whether a condition came to hold before the deadline.
func soon(holds func() bool) bool {
	began := time.Now()
	for pause := time.Millisecond; !holds(); pause = min(2*pause, 50*time.Millisecond) {
		if time.Since(began) > deadline {
			return false
		}
		time.Sleep(pause)
	}
	return true
}

// crashed matches what Go prints when a program dies, or races.
var crashed = regexp.MustCompile(`(?m)^(goroutine \d+|panic: |fatal error: |WARNING: DATA RACE)`)

// serve starts a daemon that the end of the test kills, if nothing else has ended it.
func (s shell) serve(cmd *exec.Cmd) (d *daemon, url string) {
	s.Helper()
	d, err := launch(cmd)
	s.must(err)
	s.Cleanup(func() {
		if cmd.ProcessState == nil {
			_ = d.end(os.Kill)
			if s.Failed() {
				s.Logf("the daemon's log:\n%.4000s", &d.log)
			}
		}
	})
	if url, err = d.url(); err != nil {
		s.Fatalf("the daemon did not start: %v\n%s", d.end(os.Kill), &d.log)
	}
	return d, strings.TrimRight(url, "/")
}
