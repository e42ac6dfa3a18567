//go:build unix

package build

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

// runInGroup runs a hook in a session of its own, so that the end of ctx stops
// all that it has started. Until it ends, the file lock has the number of its
// process group, and is locked through a descriptor that the hook inherits.
func runInGroup(ctx context.Context, cmd *exec.Cmd, lock string) error {
	file, err := os.OpenFile(lock, os.O_RDONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(lock) }() // a leftover is removed before the next run
	defer file.Close()
	// The lock and the number serve only killOrphan, and a build can do without that.
	_ = syscall.Flock(int(file.Fd()), syscall.LOCK_EX)

	cmd.ExtraFiles = []*os.File{file}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) }
	if err := cmd.Start(); err != nil {
		return err
	}
	_ = os.WriteFile(lock, fmt.Appendln(nil, cmd.Process.Pid), 0o600)
	err = cmd.Wait()
	if ctx.Err() != nil {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // fails if none is left
	}
	return err
}

// killOrphan ends a hook that has outlived a killed daemon, so that two never share a checkout.
func killOrphan(lock string) {
	file, err := os.Open(lock)
	if err != nil {
		return
	}
	defer func() { _ = os.Remove(lock) }() // a leftover is removed before the next run
	defer file.Close()
	// Unless the lock is still held, the number may be another program's by now.
	if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); !errors.Is(err, syscall.EWOULDBLOCK) {
		return
	}
	var group int
	if _, err := fmt.Fscan(file, &group); err == nil && group > 1 {
		_ = syscall.Kill(-group, syscall.SIGKILL) // fails if it has just ended
	}
}

// wasTerminated reports whether err says that a hook, or the command that its shell was running, got SIGTERM.
func wasTerminated(err error) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	if !ok {
		return false
	}
	const shellsCode = 128 + int(syscall.SIGTERM)
	status, _ := exit.Sys().(syscall.WaitStatus)
	return status.Signal() == syscall.SIGTERM || exit.ExitCode() == shellsCode
}
