//go:build !unix

package build

import (
	"context"
	"os/exec"
)

// Without process groups, only the hook itself is stopped.

func runInGroup(_ context.Context, cmd *exec.Cmd, _ string) error { return cmd.Run() }

func killOrphan(string) {}

func wasTerminated(error) bool { return false }
