package content

import (
	"strings"
	"testing"
)

func TestPathsAreReadAsUsersWriteThem(t *testing.T) {
	for text, want := range map[string]Path{
		"news/a.yaml": "news/a.yaml", "/news/": "news", "./news//a.yaml": "news/a.yaml", "news/../b.md": "b.md",
		"/": "", "": "", "café menu.yml": "café menu.yml", ".gitignore": ".gitignore",
	} {
		if got, err := ParsePath(text); got != want || err != nil {
			t.Errorf("ParsePath(%q) = %q, %v", text, got, err)
		}
	}
}

func TestPathsThatCannotBeCheckedOutSafelyAreRefused(t *testing.T) {
	for _, text := range []string{
		"..", "../a", "/../a", "a/../../b", `a\b`, "a\nb", "a\xff",
		".git/config", "a/.GIT/x", ".git./x", ".git /x", "GIT~1/x", ".g\u200cit/x", ".git::$INDEX_ALLOCATION/x",
		strings.Repeat("n", 256), strings.Repeat("name/", 300),
	} {
		if got, err := ParsePath(text); err == nil {
			t.Errorf("%q was read as %q", text, got)
		}
	}
}

func TestAFolderHoldsOnlyWholeNames(t *testing.T) {
	for _, c := range []struct {
		path, folder Path
		want         bool
	}{{"news/a", "news", true}, {"news", "news", true}, {"news", "", true}, {"newsletter/a", "news", false}, {"news", "news/a", false}} {
		if got := c.path.Within(c.folder); got != c.want {
			t.Errorf("%q within %q: %v", c.path, c.folder, got)
		}
	}
}

func TestAPathFollowsItsFolder(t *testing.T) {
	for _, c := range [][4]Path{{"a/b/c", "a", "x/y", "x/y/b/c"}, {"a", "a", "x", "x"}, {"a/b", "a", "", "b"}, {"a", "", "x", "x/a"}} {
		if got := c[0].Rebase(c[1], c[2]); got != c[3] {
			t.Errorf("%q, with %q moved to %q, is at %q", c[0], c[1], c[2], got)
		}
	}
}

func TestRecordsAreNamedInAnyCaseAndThePolicyIsNone(t *testing.T) {
	for path, want := range map[Path]bool{"a.yaml": true, "a.YML": true, "a.Md": true, "a/stet.yaml": true, "stet.yaml": false, "a.json": false} {
		if got := path.MayBeRecord(); got != want {
			t.Errorf("%s may be a record: %v", path, got)
		}
	}
}
