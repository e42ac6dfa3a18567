package main

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha1"
	"fmt"
	"io"
	"iter"
	"maps"
	"os"
	"os/exec"
	"strings"
	"time"
)

// A gitDir is a repository or a work tree, used through the git program.
type gitDir string

// command runs git durably, with none of this machine's settings and no upkeep of its own.
func (g gitDir) command(ctx context.Context, args ...string) *exec.Cmd {
	settings := []string{
		"-c", "core.fsync=all",
		"-c", "gc.auto=0",
		"-c", "maintenance.auto=false",
		"-c", "user.name=editor",
		"-c", "user.email=editor@example.org",
	}
	cmd := exec.CommandContext(ctx, "git", append(settings, args...)...)
	cmd.Dir = string(g)
	cmd.Env = append(os.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1")
	return cmd
}

func (g gitDir) run(ctx context.Context, args ...string) (string, error) {
	return output(g.command(ctx, args...))
}

func output(cmd *exec.Cmd) (string, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	return strings.TrimSpace(string(out)), nil
}

// A commit goes on a branch, after from or else after the last one for that branch.
type commit struct {
	branch, from, message string
	files                 iter.Seq[file]
}

// asEdits is an option of add that stores files whole, as a save or a push would.
// Without it, each file is a delta of the unrelated one before, in chains of 50.
const asEdits = "--depth=0"

// add writes commits with git fast-import.
func (g gitDir) add(ctx context.Context, commits iter.Seq[commit], options ...string) error {
	in, out := io.Pipe()
	defer in.Close()
	go func() {
		stream := bufio.NewWriter(out)
		for c := range commits {
			fmt.Fprintf(stream, "commit refs/heads/%s\ncommitter editor <editor@example.org> %d +0000\n", c.branch, time.Now().Unix())
			fmt.Fprintf(stream, "data %d\n%s\n", len(c.message), c.message)
			if c.from != "" {
				fmt.Fprintf(stream, "from %s\n", c.from)
			}
			for f := range c.files {
				fmt.Fprintf(stream, "M 100644 inline %s\ndata %d\n%s\n", f.path, len(f.text), f.text)
			}
		}
		out.CloseWithError(stream.Flush())
	}()
	cmd := g.command(ctx, append([]string{"fast-import", "--quiet", "--force"}, options...)...)
	cmd.Stdin = in
	_, err := output(cmd)
	return err
}

func (f file) blob() string {
	return fmt.Sprintf("%x", sha1.Sum(fmt.Appendf(nil, "blob %d\x00%s", len(f.text), f.text)))
}

// expect fails unless a branch differs from base by exactly these files.
func (g gitDir) expect(ctx context.Context, base, branch string, files []file) error {
	listing, err := g.run(ctx, "diff-tree", "-r", "--no-renames", base, branch)
	if err != nil {
		return err
	}
	got, want := map[string]string{}, map[string]string{}
	for line := range strings.Lines(listing) {
		fields := strings.Fields(line) // two modes, two blobs, the status and the path
		got[fields[5]] = fields[3]
	}
	for _, f := range files {
		want[f.path] = f.blob()
	}
	if !maps.Equal(got, want) {
		return fmt.Errorf("%s in %s does not differ from %s by just the %d expected files; %d differ", branch, g, base, len(want), len(got))
	}
	return nil
}
