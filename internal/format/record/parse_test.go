package record

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/charset"
)

func TestAFileAsPeopleSaveItMeansTheSame(t *testing.T) {
	for path, clean := range map[content.Path]string{
		"Café menu.YML": "title: Café €5\ntext: |\n  one\n  two\n",
		"page.md":       "---\ntitle: Café €5\ntext: |\n  one\n  two\n---\n",
	} {
		for encoding := range charset.Windows1252 + 1 {
			for _, form := range []charset.Form{{}, {LineEnd: "\r\n"}, {LineEnd: "\r"}, {Unended: true}, {LineEnd: "\r\n", Unended: true}} {
				form.Encoding = encoding
				warnings := 0
				if encoding == charset.Windows1252 {
					warnings = 1
				}
				r, err := Parse(path, form.Encode(clean), defaults)
				if err != nil || r.Root.String() != `{title: Café €5, text: "one\ntwo\n"}` || len(r.Warnings) != warnings {
					t.Errorf("%s as %+v: %+v, %v", path, form, r, err)
				}
			}
		}
	}
}

func TestEmptyDocumentsDoNotCount(t *testing.T) {
	for text, want := range map[string]string{"": "{}", "\ufeff": "{}", "# soon\n": "{}", "---\n": "{}", "a: 1\n---\n": "{a: 1}", "---\na: 1\n...\n": "{a: 1}"} {
		if r, err := Parse("r.yaml", []byte(text), defaults); err != nil || !r.HoldsFields() || r.Root.String() != want {
			t.Errorf("%q: %+v, %v", text, r, err)
		}
	}
}

func aliasBomb() string {
	text := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 30; i++ {
		text += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	return text
}

func TestFaultsNameTheirLineAndCause(t *testing.T) {
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"a: 1\nb: x: y\n", 2, "a colon"},
		{"a: 1\nb: 'x\nc: 1\n", 2, "a quote is never closed"},
		{"a:\n\tb: 1\n", 2, "a tab"},
		{"```yaml\na: 1\n```\n", 1, "code fence"},
		{"a: 1\nb:\u00a0x\nc: 1\n", 2, "no-break space"},
		{"a: 1\nb: 1\na: 2\n", 3, "duplicate key"},
		{"a: 1\nb: *x\n", 2, "names no anchor"},
		{"a: &x [*x]\n", 1, "inside the value"},
		{"a: 1\nb: {{ name }}\n", 2, "where a field's name should be"},
		{"a: 1\nb: \x01\n", 2, "control character"},
		{"a: 1\n<<<<<<< ours\nb: 1\n=======\n>>>>>>> theirs\n", 2, "conflict marker"},
		{"a: 1\né: [x, ?y]\n", 2, "starts with ?"},
		{"a: 1\né: &x:y z\n", 2, "punctuation"},
		{"a: 1\nb: " + strings.Repeat("[", 100) + strings.Repeat("]", 100), 2, "limit of 100"},
	} {
		_, err := Parse("r.yaml", []byte(c.text), defaults)
		if faults := problem.From(err); len(faults) != 1 || faults[0].Line != c.line || !strings.Contains(faults[0].Message, c.cause) || faults[0].Hint == "" {
			t.Errorf("%q: got %v, want %q on line %d", c.text, err, c.cause, c.line)
		}
	}
}

func TestLimitsAreEnforcedBeforeMemoryIsSpent(t *testing.T) {
	for limit, text := range map[string]string{
		"limit of 8 MiB":  strings.Repeat("- a\n", 2<<20+1),
		"limit of 100":    strings.Repeat("[", 1<<20),
		"limit of 80 MiB": aliasBomb(),
	} {
		data := []byte(text)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Parse("r.yaml", data, defaults)
		runtime.ReadMemStats(&after)
		if spent := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), limit) || spent > 32<<20 {
			t.Errorf("%s: %v, after allocating %d bytes", limit, err, spent)
		}
	}
}
