//go:build !unix

package gitcmd

import "os/exec"

func terminate(cmd *exec.Cmd) error { return cmd.Process.Kill() }

// detach does nothing where there are no process groups to signal.
func detach(*exec.Cmd) {}
