package setaside

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestPutReplacesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	root := filepath.Join(t.TempDir(), "set-aside", "now")
	d := New(root)
	cases := []struct {
		path content.Path
		want string
	}{{"d/a", "d/a"}, {"d/a", "2/d/a"}, {"d/b", "d/b"}, {"d", "3/d"}, {"d/a/inner", "4/d/a/inner"}}
	for _, c := range cases {
		must(t, os.WriteFile("source", []byte(c.want), 0o666))
		must(t, d.Put(c.path, "source"))
		if got := d.Moved[c.path]; got != filepath.Join(root, c.want) {
			t.Errorf("%s went to %s, want %s", c.path, got, c.want)
		}
	}
	for _, c := range cases {
		if data, _ := os.ReadFile(filepath.Join(root, c.want)); string(data) != c.want {
			t.Errorf("%s holds %q", c.want, data)
		}
	}
}

func TestCopyingStandsInForARename(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("from/d", 0o777))
	must(t, os.WriteFile("from/a", []byte("1"), 0o666))
	must(t, os.Symlink("../a", "from/d/link"))
	must(t, copyAll("from", "to"))
	top, _ := os.ReadDir("to")
	inner, _ := os.ReadDir("to/d")
	data, _ := os.ReadFile("to/a")
	target, _ := os.Readlink("to/d/link")
	if len(top) != 2 || len(inner) != 1 || string(data) != "1" || target != "../a" {
		t.Errorf("the copy has %v and %v, a holds %q, and the link leads to %q", top, inner, data, target)
	}
}
