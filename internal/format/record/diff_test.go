package record

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

func TestDiffNamesWhatChanged(t *testing.T) {
	for _, c := range []struct {
		path           content.Path
		old, new, want string
	}{
		{"r.yaml", "s: {a: 1, b: 1}\n", "s: {c: 1, a: 2}\n", `s.c (none) "1"; s.a "1" "2"; s.b "1" (none)`},
		{"r.yaml", "t: [a, b]\n", "t: [n, a, c]\n", `t[0] (none) "n"; t[2] "b" "c"`},
		{"r.yaml", "- {id: a, n: 1}\n", "- {id: z}\n- {id: a, n: 2}\n", `[0] (none) "{id: z}"; [1].n "1" "2"`},
		{"r.yaml", "t: [a, b]\n", "t: [b, a]\n", `t "[a, b]" "[b, a]"`},
		{"r.yaml", "a: 1\n", "a: 2 # why\n", `a "1" "2";  (none) "# why\n"`},
		{"r.yaml", "a: x\n", "a: 'x'\n", ` "a: x\n" "a: 'x'\n"`},
		{"r.md", "---\na: 1\n---\nx\n", "---\na: 1\n---\ny\n", `$body "x\n" "y\n"`},
		{"r.png", "\x00a", "\x00b", ""},
	} {
		var got []string
		for _, change := range Diff(c.path, []byte(c.old), []byte(c.new), defaults) {
			got = append(got, fmt.Sprint(change.Field, " ", change.Old.Brief(), " ", change.New.Brief()))
		}
		if strings.Join(got, "; ") != c.want {
			t.Errorf("%q to %q: got %s, want %s", c.old, c.new, strings.Join(got, "; "), c.want)
		}
	}
}
