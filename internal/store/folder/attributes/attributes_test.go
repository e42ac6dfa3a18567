package attributes_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/folder/attributes"
	"github.com/stet-content/stet/repo"
)

type blobs struct{ *repo.Batch }

func (blobs) File(content.Path) repo.File { return repo.File{} }

func (b blobs) Data(file repo.File) []byte {
	data, _ := b.Blob(file.Hash)
	return data
}

// clean returns what is stored for text at path, in place of old.
func clean(t *testing.T, rules map[content.Path]string, path content.Path, text, old string) string {
	t.Helper()
	r, err := repo.Init(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	b := blobs{r.Batch()}
	add := func(text string) repo.File { return repo.File{Hash: b.AddBlob([]byte(text)), Mode: repo.Regular} }
	tree := attributes.NewTree(func(p content.Path) []byte { return []byte(rules[p]) })
	return string(b.Data(tree.Clean(b.Batch, b, path, add(text), add(old))))
}

func TestLineEndsAreThoseThatGitCommits(t *testing.T) {
	rules := map[content.Path]string{
		".gitattributes": "[attr]prose text eol=lf\n# *.none text\n*.auto text=auto eol=crlf\r\n*.md prose\n*.bat eol=crlf\nraw/** binary\n" +
			"\"a b.x\" text\n*.old crlf\n/top.x text\nsub/ text\n!*.x text\n*.bad text # no\n*.odd text=crlf\n",
		"sub/.gitattributes": "*.md -text\nkeep.md text\n*.auto !text !eol\n[attr]prose -text\n",
	}
	const crlf = "one\r\ntwo\r\n"
	files := map[content.Path]string{"lone.auto": "a\rb\r\n", "control.auto": "\x01a\r\n", "dos.auto": "a\r\n\x1a", "lone.md": "a\rb\r\n"}
	for path := range strings.SplitSeq("a.none,a.auto,a.md,a.bat,raw/a.md,a b.x,a.old,top.x,sub/top.x,a.bad,a.odd,sub/a.md,sub/deep/keep.md,sub/a.auto,b/a.md", ",") {
		files[content.Path(path)] = crlf
	}
	dir := t.TempDir()
	for _, all := range []map[content.Path]string{rules, files} {
		for path, text := range all {
			name := filepath.Join(dir, string(path))
			if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o666)); err != nil {
				t.Fatal(err)
			}
		}
	}
	cmd := exec.Command("sh", "-c", "git init -q && git add . && git ls-files --stage")
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1")
	staged, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	for path, text := range files {
		got := clean(t, rules, path, text, "")
		if !strings.Contains(string(staged), repo.HashBlob([]byte(got)).String()+" 0\t"+string(path)+"\n") {
			t.Errorf("%s: Git does not store %q", path, got)
		}
	}
}

func TestWhatIsLeftAsItIs(t *testing.T) {
	for _, test := range []struct{ name, rule, text, old, want string }{
		{"a binary file marked as text", "* text", "PNG\r\n\x00", "", "PNG\r\n\x00"},
		{"a file committed with CRLF", "* text=auto", "b\r\n", "a\r\n", "b\r\n"},
		{"but not under plain text", "* text", "b\r\r\n", "a\r\n", "b\n"},
	} {
		if got := clean(t, map[content.Path]string{".gitattributes": test.rule}, "a", test.text, test.old); got != test.want {
			t.Errorf("%s: got %q", test.name, got)
		}
	}
}
