package repo

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/gitcmd"
)

const live Ref = "refs/heads/live"

var editor = Signature{"editor", "editor@example.com", time.Unix(1_700_000_000, 0).UTC()}

func TestMain(m *testing.M) {
	if dir := os.Getenv(victimVariable); dir != "" {
		publishUntilKilled(dir)
	}
	for name, value := range map[string]string{
		"GIT_CONFIG_GLOBAL": os.DevNull, "GIT_CONFIG_NOSYSTEM": "1", "LC_ALL": "C",
		"GIT_AUTHOR_NAME": editor.Name, "GIT_AUTHOR_EMAIL": editor.Email,
		"GIT_COMMITTER_NAME": editor.Name, "GIT_COMMITTER_EMAIL": editor.Email,
	} {
		check(os.Setenv(name, value))
	}
	m.Run()
}

// check and must stop a test, from any goroutine, on an error in its setting up.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func newRepo(t testing.TB) *Repo {
	t.Helper()
	r := must(Init(filepath.Join(t.TempDir(), "repo.git")))
	t.Cleanup(func() { check(r.Close()) })
	return r
}

// open returns a Repo with nothing cached.
func open(t testing.TB, dir string) *Repo {
	t.Helper()
	r := must(Open(dir))
	t.Cleanup(func() { check(r.Close()) })
	return r
}

func git(t testing.TB, dir string, args ...string) string {
	t.Helper()
	out, err := gitcmd.Run(t.Context(), dir, args...)
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(string(out))
}

func fsck(t testing.TB, dir string) {
	t.Helper()
	out, err := gitcmd.Command(t.Context(), dir, "fsck", "--strict", "--no-dangling").CombinedOutput()
	for line := range strings.Lines(string(out)) {
		if !strings.HasPrefix(line, "notice:") {
			err = fmt.Errorf("it said %q", line)
		}
	}
	if err != nil {
		t.Fatalf("git fsck: %v\n%s", err, out)
	}
}

// stageCommit stages a commit on top of parent. An empty text deletes its path.
func stageCommit(b *Batch, parent Hash, texts map[Path]string) Hash {
	var tree Hash
	if !parent.IsZero() {
		tree = must(b.Commit(parent)).Tree
	}
	tree = must(b.EditTree(tree, stageFiles(b, texts)))
	return b.AddCommit(Commit{tree, []Hash{parent}, editor, editor, "Edit\n"})
}

func stageFiles(b *Batch, texts map[Path]string) map[Path]File {
	files := map[Path]File{}
	for p, text := range texts {
		files[p] = File{}
		if text != "" {
			files[p] = File{b.AddBlob([]byte(text)), Regular}
		}
	}
	return files
}

func commitOn(r *Repo, name Ref, texts map[Path]string) Hash {
	b, old := r.Batch(), must(r.Ref(name))
	next := stageCommit(b, old, texts)
	must(b.Apply(RefUpdate{name, old, next}))
	return next
}

// records returns n similar files, which git will store as deltas.
func records(n int, edition string) map[Path]string {
	texts := map[Path]string{}
	for i := range n {
		texts[Path(fmt.Sprintf("pages/%d/%d.yaml", i%3, i))] =
			fmt.Sprintf("id: %d\nedition: %s\nbody: %s\n", i, edition, strings.Repeat(fmt.Sprint("word", i%7, " "), 60))
	}
	return texts
}

func textsOf(r Reader, tree Hash) map[Path]string {
	texts := map[Path]string{}
	check(r.Walk(tree, "", func(p Path, f File) error {
		texts[p] = string(must(r.Blob(f.Hash)))
		return nil
	}))
	return texts
}

func glob(r *Repo, pattern string) []string {
	return must(filepath.Glob(filepath.Join(r.Dir(), pattern)))
}

func backdate(path string, age time.Duration) {
	then := time.Now().Add(-age)
	check(os.Chtimes(path, then, then))
}
