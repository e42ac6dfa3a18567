// Package gitcmd runs the git program, which Stet needs only for network
// transport, upkeep and users' own checkouts.
package gitcmd

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
)

// grace is how long a cancelled git has to remove its locks before it is killed.
const grace = 2 * time.Second

// StreamedFrom is the size from which git is told to stream a file that it
// receives. Left alone it holds up to 512 MiB, before any limit can be checked.
const StreamedFrom = "32m"

// repositoryVariables would point git at another repository, as they do when
// Stet is run from a Git hook. Settings for the user, such as GIT_SSH_COMMAND
// and GIT_CONFIG_GLOBAL, are kept.
var repositoryVariables = []string{
	"GIT_ALTERNATE_OBJECT_DIRECTORIES", "GIT_COMMON_DIR", "GIT_CONFIG", "GIT_DIR", "GIT_GRAFT_FILE",
	"GIT_IMPLICIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_INTERNAL_SUPER_PREFIX", "GIT_NAMESPACE",
	"GIT_NO_REPLACE_OBJECTS", "GIT_OBJECT_DIRECTORY", "GIT_PREFIX", "GIT_PROTOCOL",
	"GIT_QUARANTINE_PATH", "GIT_REPLACE_REF_BASE", "GIT_SHALLOW_FILE", "GIT_WORK_TREE",
	// These change what a path in an argument means.
	"GIT_GLOB_PATHSPECS", "GIT_ICASE_PATHSPECS", "GIT_LITERAL_PATHSPECS", "GIT_NOGLOB_PATHSPECS",
}

// noPrompts turns off each way that git, SSH and credential helpers have of asking a person.
var noPrompts = []string{
	"GIT_TERMINAL_PROMPT=0",
	"GIT_ASKPASS=", // set but empty, it also hides core.askPass and SSH_ASKPASS from git
	"SSH_ASKPASS_REQUIRE=never",
	"SSH_ASKPASS=false", // for OpenSSH before 8.4, which lacks the one above
	"GCM_INTERACTIVE=never",
}

// Command returns a git command that runs in dir and is asked to stop when ctx
// ends. Callers may append to its Env.
func Command(ctx context.Context, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir = dir
	cmd.Env = slices.DeleteFunc(cmd.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(repositoryVariables, name)
	})
	cmd.Cancel = func() error { return terminate(cmd) }
	cmd.WaitDelay = grace
	return cmd
}

// Run runs git in dir and returns its standard output. An error carries what
// git wrote to standard error, and wraps the *exec.ExitError or ctx's error.
func Run(ctx context.Context, dir string, args ...string) ([]byte, error) {
	return Output(ctx, Command(ctx, dir, args...))
}

// Unattended keeps a Command from prompting, at a terminal or in a window.
// Cancelling it then also stops the programs that git started, which git
// itself would leave running.
func Unattended(cmd *exec.Cmd) {
	cmd.Env = append(cmd.Env, noPrompts...)
	detach(cmd)
}

// Output is Run for a command that was made with ctx and then adjusted.
func Output(ctx context.Context, cmd *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	name := Subcommand(cmd.Args[1:])
	message := strings.TrimSpace(stderr.String())
	switch {
	case err == nil:
		return out, nil
	case errors.Is(err, exec.ErrNotFound):
		return nil, NotInstalled()
	case ctx.Err() != nil:
		return out, fmt.Errorf("git %s: %w", name, ctx.Err())
	case message != "":
		return out, fmt.Errorf("git %s: %s (%w)", name, message, err)
	default:
		return out, fmt.Errorf("git %s: %w", name, err)
	}
}

// NotInstalled is the error of any command when there is no git to run.
func NotInstalled() error {
	return problem.New(problem.Failed, "this needs the git program, which is not installed").
		Try("install Git and make sure that git is on your PATH")
}

// Subcommand names a command without its arguments, which may hold a password.
func Subcommand(args []string) string {
	for i := 0; i < len(args); i++ {
		switch {
		case args[i] == "-c" || args[i] == "-C" || args[i] == "--git-dir":
			i++ // skip the option's value
		case !strings.HasPrefix(args[i], "-"):
			return args[i]
		}
	}
	return "command"
}
