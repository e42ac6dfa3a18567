package checkout

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// shell runs a script in dir, as a user with no Git settings but a name.
func shell(t *testing.T, dir, script string) {
	t.Helper()
	cmd := exec.Command("sh", "-ec", script)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull,
		"GIT_AUTHOR_NAME=editor", "GIT_AUTHOR_EMAIL=editor@example.org", "GIT_COMMITTER_NAME=editor", "GIT_COMMITTER_EMAIL=editor@example.org")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", script, err, out)
	}
}

// listing has the names and sizes of all in dir.
func listing(dir string) (all string) {
	_ = filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			all += fmt.Sprintln(path, info.Size())
		}
		return err
	})
	return all
}

func TestACheckoutIsJudgedByWhatGitWouldCommit(t *testing.T) {
	origin := t.TempDir()
	write(t, origin, files{
		"site/stet.yaml":   "format: 1\nusers: {admin: {admin: true}}\ntypes:\n  page: {match: '**/*.yaml', unique: [slug], references: [see]}\n",
		"site/new/a.yaml":  "slug: a\nsee: old/b\n",
		"site/old/b.yaml":  "slug: b\n",
		"site/new/c.yaml":  "slug: c\n",
		"site/notes.txt":   "one\ntwo\n",
		"code/broken.yaml": "a: [\n",
	})
	shell(t, origin, `git init -qb main; git config uploadpack.allowFilter true; git add .; git commit -qm one; git branch topic
		echo three >site/notes.txt; echo 'slug: m' >site/old/m.yaml; git add .; git commit -qm two`)

	const sparse = "git sparse-checkout set --cone site/new;"
	for _, test := range []struct {
		name, cloneFlags, script string
		want                     string // in the only fault, or "" for none
	}{
		{"sparse", "", sparse, ""},
		{"a duplicate of what a sparse index hides", "", sparse + "git config index.sparse true; git sparse-checkout reapply; echo 'slug: b' >site/new/d.yaml", "must be unique"},
		{"no content on disk", "", "echo 'slug: b' >site/d.yaml; git add .; git commit -qm d; git sparse-checkout set --cone code", "must be unique"},
		{"blobless", "--filter=blob:none", sparse + "echo 'slug: m' >site/d.yaml", "old/m.yaml"},
		{"treeless", "--filter=tree:0", "echo 'slug: m' >site/d.yaml", "old/m.yaml"},
		{"autocrlf", "-c core.autocrlf=true", "touch site/notes.txt", ""},
		{"old pack indexes and a split index", "-c pack.indexVersion=1 -c core.splitIndex=true", "echo 'slug: m' >site/d.yaml", "old/m.yaml"},
		{"a filter", "", "git config filter.x.clean 'tr -d ['; echo 'd.yaml filter=x' >.git/info/attributes; echo 'slug: [b' >site/d.yaml", "must be unique"},
		{"a submodule", "", "git -c protocol.file.allow=always submodule -q add " + origin + " site/theme", ""},
		{"exclude files", "", "echo x.yaml >.git/info/exclude; echo y.yaml >.gitignore; echo z.yaml >.git/more; git config core.excludesFile .git/more;" +
			"mkdir site/node_modules; for f in x y z node_modules/a; do echo 'a: [' >site/$f.yaml; done", ""},
		{"an ignored file that is added", "", "echo d.yaml >.gitignore; echo 'slug: b' >site/d.yaml; git add -f site/d.yaml", "must be unique"},
		{"a rename", "", "git mv site/new/c.yaml site/new/d.yaml", ""},
		{"a rename that breaks a reference", "", "git mv site/old/b.yaml site/old/d.yaml", `refers to "old/b"`},
		{"a rename with its references", "", "git mv site/old/b.yaml site/old/d.yaml; printf 'slug: a\\nsee: old/d\\n' >site/new/a.yaml", ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			shell(t, dir, "git clone -qb topic "+test.cloneFlags+" file://"+origin+" .;"+test.script)
			before := listing(dir)
			_, found, err := Check(t.Context(), dir, "origin/main")
			if err != nil {
				t.Fatal(err)
			}
			fetches := strings.Contains(test.cloneFlags, "--filter")
			if !fetches && listing(dir) != before {
				t.Error("it wrote in the checkout")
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

func TestAnotherUsersCheckoutIsNamedAsTheCause(t *testing.T) {
	dir := t.TempDir()
	shell(t, dir, "git init -q")
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	t.Setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
	if _, _, err := Check(t.Context(), dir, "main"); err == nil || !strings.Contains(err.Error(), "another user") {
		t.Errorf("got %v", err)
	}
}
