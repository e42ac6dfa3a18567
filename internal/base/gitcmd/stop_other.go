//go:build !unix

package gitcmd

import "os/exec"

func terminate(cmd *exec.Cmd) error { return cmd.Process.Kill() }

// ownGroup does nothing where there are no process groups to signal.
func ownGroup(*exec.Cmd) {}
