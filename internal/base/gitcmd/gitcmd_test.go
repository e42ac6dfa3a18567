package gitcmd_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
)

func TestAHooksVariablesDoNotRedirectGit(t *testing.T) {
	dir, other := t.TempDir(), t.TempDir()
	for _, name := range []string{"GIT_DIR", "GIT_OBJECT_DIRECTORY", "GIT_WORK_TREE", "GIT_INDEX_FILE"} {
		t.Setenv(name, other)
	}
	if _, err := gitcmd.Run(t.Context(), dir, "init", "--bare"); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(dir, "objects")); err != nil {
		t.Error(err)
	}
	if entries, _ := os.ReadDir(other); len(entries) > 0 {
		t.Errorf("git wrote %v elsewhere", entries)
	}
}

func TestAnErrorCarriesWhatGitSaidAndItsStatus(t *testing.T) {
	t.Setenv("LC_ALL", "C")
	_, err := gitcmd.Run(t.Context(), t.TempDir(), "-c", "sample.key=secret", "--git-dir=.", "log")
	exit, ok := errors.AsType[*exec.ExitError](err)
	if !ok || exit.ExitCode() != 128 || !strings.HasPrefix(err.Error(), "git log: fatal: not a git repository") {
		t.Errorf("got %v", err)
	}
}

func TestAMissingGitIsExplained(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := gitcmd.Run(t.Context(), t.TempDir(), "version")
	if p, ok := errors.AsType[problem.Problem](err); !ok || !strings.Contains(p.Hint, "install Git") {
		t.Errorf("got %v", err)
	}
}

func TestACancelledRunSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := gitcmd.RunOwn(ctx, t.TempDir(), "version"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
