package ignore

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

func TestMatch(t *testing.T) {
	for _, c := range []struct {
		top, sub string // the .gitignore files of the top folder and of sub/
		name     string // in sub/; a folder ends with a slash
		want     bool
	}{
		{"", "", "a.log", false},
		{"*.log", "", "a.log", true},
		{"\ufeff*.log\r\n", "", "a.log", true},
		{"# a.log", "", "# a.log", false},
		{"*.log\n!a.log", "", "a.log", false},
		{"*.log", "!a.log", "a.log", false},
		{"sub", "!a.log", "a.log", true},
		{"/a.log", "", "a.log", false},
		{"", "/a.log", "a.log", true},
		{"sub/*.log", "", "a.log", true},
		{"out/", "", "out", false},
		{"out/", "", "out/", true},
		{"{a,b}", "", "a", false},
	} {
		var rules *Rules
		rules = rules.Enter("", func() []byte { return []byte(c.top) })
		rules = rules.Enter("sub", func() []byte { return []byte(c.sub) })
		name, isDir := strings.CutSuffix(c.name, "/")
		if got := rules.Match(content.Path("sub/"+name), isDir); got != c.want {
			t.Errorf("%q under %q and %q: ignored is %v", c.name, c.top, c.sub, got)
		}
	}
}

func TestIsLitter(t *testing.T) {
	for name, want := range map[string]bool{
		".DS_Store": true, "THUMBS.DB": true, "._a.yaml": true, ".a.yaml.swp": true, "4913": true, "a.yaml~": true, "#a.yaml#": true,
		"a.yaml": false, "4913.yaml": false, "movie.swf": false, "notes.bak": false,
	} {
		if got := IsLitter(name); got != want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
