package checkout

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// files maps paths to their text. An empty text deletes the file.
type files map[string]string

const testPolicy = `format: 1
users:
  admin: {admin: true}
types:
  article:
    match: "*.yaml"
    unique: [slug]
`

func write(t *testing.T, dir string, changes files) {
	t.Helper()
	for name, text := range changes {
		path := filepath.Join(dir, name)
		err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666))
		if text == "" {
			err = os.Remove(path)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func runGit(t *testing.T, dir string, args ...string) {
	t.Helper()
	identity := []string{"-c", "user.name=editor", "-c", "user.email=editor@example.org", "-c", "commit.gpgsign=false"}
	if _, err := git(t.Context(), dir, append(identity, args...)...); err != nil {
		t.Fatal(err)
	}
}

func commit(t *testing.T, dir string, changes files) {
	t.Helper()
	write(t, dir, changes)
	runGit(t, dir, "add", "--all")
	runGit(t, dir, "commit", "--quiet", "--allow-empty", "--message=change")
}

func TestACheckoutIsJudgedByWhatItsMergeWouldGive(t *testing.T) {
	const original = "id: a\nslug: one\ntitle: A\nsummary: S\n"
	with := func(old, replacement string) string { return strings.Replace(original, old, replacement, 1) }
	for _, test := range []struct {
		name         string
		main, branch files
		want         string // in the only fault, or "" for none
	}{
		{"an edit", nil, files{"a.yaml": with("title: A", "title: B")}, ""},
		{"a new ID", nil, files{"a.yaml": with("id: a", "id: b")}, "the ID would change"},
		{"a new unique value", nil, files{"a.yaml": with("one", "two")}, "the unique field would change"},
		{"one field on both sides", files{"a.yaml": with("title: A", "title: M")}, files{"a.yaml": with("title: A", "title: B")}, "main changed this too"},
		{"an edit of what main renamed", files{"a.yaml": "", "moved.yaml": original}, files{"a.yaml": with("title: A", "title: B")}, ""},
		{"a value that main has taken since", files{"m.yaml": "slug: two\n"}, files{"b.yaml": "slug: two\n"}, "two"},
		{"a fault that main has", files{"m.yaml": "a: [\n"}, files{"b.yaml": "slug: two\n"}, ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			runGit(t, dir, "init", "--quiet", "--initial-branch=main")
			commit(t, dir, files{"stet.yaml": testPolicy, "a.yaml": original})
			commit(t, dir, test.main)
			runGit(t, dir, "checkout", "--quiet", "-b", "branch", "HEAD~")
			write(t, dir, test.branch)

			_, found, err := Check(t.Context(), dir, "main")
			if err != nil {
				t.Fatal(err)
			}
			if test.want == "" && len(found.Added) == 0 {
				return
			}
			if test.want == "" || len(found.Added) != 1 || !strings.Contains(found.Added[0].Message, test.want) {
				t.Errorf("got %v, want %q", found.Added, test.want)
			}
		})
	}
}

func TestTheContentIsFoundFromAnywhereInACheckout(t *testing.T) {
	dir := t.TempDir()
	runGit(t, dir, "init", "--quiet")
	commit(t, dir, files{"content/stet.yaml": testPolicy, "content/news/a.yaml": "a: 1\n", "src/broken.yaml": "a: [\n"})
	for _, from := range []string{".", "src", "content", "content/news"} {
		start := filepath.Join(dir, from)
		records, found, err := Check(t.Context(), start, "")
		if err != nil || records != 1 || len(found.Added) > 0 || Prefix(t.Context(), start) != "content" {
			t.Errorf("from %s: got %d records, %v, %v", from, records, found.Added, err)
		}
	}
}
