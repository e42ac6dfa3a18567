//go:build unix

package hooks

import (
	"os/exec"
	"syscall"
)

// killGroup has a hook's children stopped with it when its time is up.
func killGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
