package checkout

import (
	"cmp"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// A clone is the Git checkout that holds the content. Only git reads its refs,
// index and settings, so it does not matter how they are stored.
type clone struct {
	top     string
	root    content.Path // of the content, from top
	scratch string       // a repository that borrows the clone's objects, and takes the new ones
}

// findClone returns the checkout of the content at dir, which a sparse one may lack on disk.
func findClone(ctx context.Context, dir string) (*clone, error) {
	var missing content.Path
	for !exists(dir, ".") && dir != filepath.Dir(dir) {
		missing = content.Path(filepath.Base(dir)).Join(string(missing))
		dir = filepath.Dir(dir)
	}
	out, err := git(ctx, dir, "rev-parse", "--show-toplevel", "--show-prefix")
	if err != nil {
		notOne := problem.New(problem.Usage, "--base needs a Git checkout: %v", err).Try("leave --base out to check a plain folder")
		return nil, cmp.Or(gitcmd.OtherOwner(err), error(notOne))
	}
	top, prefix, _ := strings.Cut(out, "\n")
	return &clone{top: top, root: content.Path(strings.TrimSuffix(prefix, "/")).Join(string(missing))}, nil
}

// openClone is findClone, and also makes the repository in scratch borrow the clone's objects.
func openClone(ctx context.Context, dir, scratch string) (*clone, error) {
	c, err := findClone(ctx, dir)
	if err != nil {
		return nil, err
	}
	c.scratch = scratch
	out, err := c.git(ctx, "rev-parse", "--show-object-format", "--path-format=absolute", "--git-path", "objects")
	if err != nil {
		return nil, err
	}
	format, objects, _ := strings.Cut(out, "\n")
	if format != "sha1" {
		return nil, problem.New(problem.Invalid, "the checkout names its objects by %s, and Stet reads only SHA-1", format).
			Try("leave --base out to check the files alone")
	}
	return c, os.WriteFile(filepath.Join(scratch, "objects", "info", "alternates"), []byte(objects+"\n"), 0o600)
}

func (c *clone) scratchIndex() string { return filepath.Join(c.scratch, "index") }

// command returns a git command that starts no hook or daemon, and takes paths as they are written.
func (c *clone) command(ctx context.Context, stdin string, args ...string) *exec.Cmd {
	cmd := gitcmd.Command(ctx, c.top, slices.Concat([]string{
		"--literal-pathspecs",
		"-c", "core.hooksPath=" + os.DevNull,
		"-c", "core.fsmonitor=", // off, in the one spelling that every version knows
		"-c", "core.splitIndex=false", // which would write beside the real index
		"-c", "core.safecrlf=false",
	}, args)...)
	cmd.Stdin = strings.NewReader(stdin)
	gitcmd.Unattended(cmd)
	return cmd
}

// git runs a command that only reads.
func (c *clone) git(ctx context.Context, args ...string) (string, error) {
	out, err := gitcmd.Output(ctx, c.command(ctx, "", args...))
	return strings.TrimSuffix(string(out), "\n"), err
}

// inScratch runs a command with the scratch repository's index and objects.
func (c *clone) inScratch(ctx context.Context, stdin string, args ...string) (string, error) {
	cmd := c.command(ctx, stdin, args...)
	cmd.Env = append(cmd.Env, "GIT_INDEX_FILE="+c.scratchIndex(), "GIT_OBJECT_DIRECTORY="+filepath.Join(c.scratch, "objects"))
	out, err := gitcmd.Output(ctx, cmd)
	return strings.TrimSuffix(string(out), "\n"), err
}

// contentAt returns the content's tree in a commit or a tree, or zero if it has none, and sees that all of it is here.
func (c *clone) contentAt(ctx context.Context, revision string) (repo.Hash, error) {
	args := []string{"rev-parse", "--verify", revision + "^{tree}"}
	if c.root != "" {
		args = []string{"ls-tree", "-d", revision, "--", string(c.root)}
	}
	out, err := c.inScratch(ctx, "", args...)
	if err != nil || out == "" {
		return repo.Hash{}, err
	}
	entry, _, _ := strings.Cut(out, "\t")
	tree, err := repo.ParseHash(strings.TrimPrefix(entry, "040000 tree "))
	if err != nil {
		return tree, problem.New(problem.Invalid, "%s is a submodule in %.12s, not a folder", c.root, revision).Try("run the check inside the submodule")
	}
	return tree, c.fetchMissing(ctx, tree)
}

// fetchMissing has a partial clone fetch what it lacks of a tree, in one request for each level at most.
func (c *clone) fetchMissing(ctx context.Context, tree repo.Hash) error {
	for asked := ""; ; {
		listing, err := c.inScratch(ctx, "", "rev-list", "--objects", "--quiet", "--missing=print", tree.String())
		missing := strings.ReplaceAll(listing, "?", "")
		if err != nil || missing == "" {
			return err
		}
		if missing == asked {
			return cannotFetch("Git did not find them")
		}
		asked = missing
		// Git fetches at once all that it is asked to pack, and keeps it, as it does for git diff.
		cmd := c.command(ctx, missing+"\n", "pack-objects", "--quiet", "--stdout", "--window=0")
		var said strings.Builder
		cmd.Stdout = io.Discard
		cmd.Stderr = &said
		if err := cmd.Run(); err != nil {
			return cmp.Or(ctx.Err(), cannotFetch(strings.Join(strings.Fields(said.String()), " ")))
		}
	}
}

func cannotFetch(reason string) error {
	return problem.New(problem.Failed, "this partial clone lacks files that the check needs, and cannot fetch them: %s", reason).
		Try("see that git fetch works here without a prompt, or clone without --filter")
}

// resolveBase returns the content at the revision base, and where HEAD forked from it.
func (c *clone) resolveBase(ctx context.Context, base string) (target, fork repo.Hash, err error) {
	tip, err := c.git(ctx, "rev-parse", "--verify", "--quiet", "--end-of-options", base+"^{commit}")
	if err != nil {
		return target, fork, problem.New(problem.NotFound, "this checkout has no revision %q", base).Try("fetch it first, for instance with: git fetch origin")
	}
	forkCommit, err := c.git(ctx, "merge-base", tip, "HEAD")
	if err != nil {
		return target, fork, problem.New(problem.NotFound, "HEAD and %s share no history here", base).Try("in a shallow clone, run: git fetch --unshallow")
	}
	if target, err = c.contentAt(ctx, tip); err != nil {
		return target, fork, err
	}
	fork, err = c.contentAt(ctx, forkCommit)
	return target, fork, err
}
