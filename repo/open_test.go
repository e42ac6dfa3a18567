package repo

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/problem"
)

func TestInitNeedsNoGitAndNeverOverwrites(t *testing.T) {
	path := os.Getenv("PATH")
	t.Setenv("PATH", t.TempDir())
	r := newRepo(t)
	commit := commitOn(r, live, records(1, "a"))
	must(r.Batch().Apply(RefUpdate{Ref: "refs/heads/draft", New: commit}))
	must(r.Batch().Apply(RefUpdate{Ref: "refs/heads/draft", Old: commit}))
	check(r.Upkeep(t.Context()))
	if _, err := Init(r.Dir()); problem.From(err).Kind() != problem.Conflict {
		t.Errorf("a second Init gave %v", err)
	}
	t.Setenv("PATH", path)
	if got := git(t, r.Dir(), "rev-parse", "--is-bare-repository", "HEAD"); got != "true\n"+commit.String() {
		t.Errorf("git says %q", got)
	}
}

func TestOpenReadsOrdinaryCheckouts(t *testing.T) {
	origin, root := newRepo(t), t.TempDir()
	first := commitOn(origin, live, records(20, "a"))
	second := commitOn(origin, live, records(20, "a2"))
	git(t, root, "clone", "--shared", origin.Dir(), "borrower")
	git(t, root, "clone", "--shared", "borrower", "second borrower")
	check(os.WriteFile(filepath.Join(root, "second borrower/.git/objects/info/alternates"), []byte("# A comment\n../../../borrower/.git/objects\n"), 0o644))
	git(t, root, "clone", "--depth=1", "file://"+filepath.ToSlash(origin.Dir()), "shallow")
	git(t, filepath.Join(root, "borrower"), "worktree", "add", "--detach", "../linked", first.String())

	for dir, want := range map[string]Hash{
		"borrower": second, "borrower/.git": second, "second borrower": second, "shallow": second,
		"linked": first, "linked/.git": first, "borrower/.git/worktrees/linked": first,
	} {
		r := open(t, filepath.Join(root, dir))
		if got := must(r.Ref("HEAD")); got != want || must(r.Ref("refs/remotes/origin/HEAD")) != second {
			t.Errorf("%s: HEAD is %s, want %s", dir, got, want)
		}
		tip := must(r.Commit(second))
		if !maps.Equal(textsOf(r, tip.Tree), records(20, "a2")) || (len(tip.Parents) == 0) != (dir == "shallow") {
			t.Errorf("%s: the commit reads as %v", dir, tip)
		}
	}
}

func TestOpenSaysWhyItCannotReadAFolder(t *testing.T) {
	root := t.TempDir()
	git(t, root, "init", "--object-format=sha256", "wide")
	git(t, root, "init", "table")
	git(t, filepath.Join(root, "table"), "config", "extensions.refStorage", "reftable")
	check(os.WriteFile(filepath.Join(root, "file"), []byte("text"), 0o644))
	for dir, want := range map[string]string{
		"wide": "only SHA-1", "table": "reftable", ".": "not a Git repository", "absent": "not a Git repository", "file": "not a Git repository",
	} {
		if _, err := Open(filepath.Join(root, dir)); err == nil || !strings.Contains(err.Error(), want) || problem.From(err)[0].Hint == "" {
			t.Errorf("%s: got %v", dir, err)
		}
	}
}
