package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// onTerminal starts cmd on a terminal of its own, and returns the user's side of it.
func onTerminal(t *testing.T, cmd *exec.Cmd) *os.File {
	t.Helper()
	user, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Skipf("this machine has no terminals: %v", err)
	}
	t.Cleanup(func() { user.Close() })
	number, err := unix.IoctlGetInt(int(user.Fd()), unix.TIOCGPTN)
	if err == nil {
		err = unix.IoctlSetPointerInt(int(user.Fd()), unix.TIOCSPTLCK, 0)
	}
	if err != nil {
		t.Fatal(err)
	}
	tty, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer tty.Close()
	cmd.Stdin, cmd.Stdout, cmd.Stderr = tty, tty, tty
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	timer := time.AfterFunc(deadline, func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) })
	t.Cleanup(func() { timer.Stop() })
	return user
}

func TestAnImportShowsThatItWorksAndCtrlCLeavesNothing(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	// This git is one whose remote never answers.
	if err := os.WriteFile(filepath.Join(dir, "git"), []byte("#!/bin/sh\nexec sleep 600\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("stet", "init", "site", "--from", "http://127.0.0.1:1/content.git")
	cmd.Dir, cmd.Env = dir, append(isolated(dir), "TERM=xterm", "PATH="+dir+":"+os.Getenv("PATH"))
	user := onTerminal(t, cmd)

	screen := bufio.NewReader(user)
	for shown := ""; !strings.Contains(shown, "fetching"); {
		c, err := screen.ReadByte()
		if shown += string(c); err != nil {
			t.Fatalf("no progress was shown, only %q", shown)
		}
	}
	if _, err := user.WriteString("\x03"); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(screen) // it ends with an error, when the command does
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 1 || !strings.Contains(string(rest), "interrupted, and no site was made") {
		t.Errorf("it ended with %v and %q", cmd.ProcessState, rest)
	}
	if _, err := os.Lstat(filepath.Join(dir, "site")); err == nil {
		t.Error("the unfinished site is still there")
	}
}
