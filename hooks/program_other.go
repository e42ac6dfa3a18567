//go:build !unix

package hooks

import "os/exec"

// killGroup has nothing to add where there are no process groups: only the hook itself is stopped.
func killGroup(*exec.Cmd) {}
