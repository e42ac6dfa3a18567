package record

import (
	"testing"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

func fuzzPath(markdown bool) content.Path {
	if markdown {
		return "r.md"
	}
	return "r.yaml"
}

func FuzzParse(f *testing.F) {
	for _, h := range hosts {
		f.Add([]byte(h.data), h.path.Ext() == ".md")
	}
	f.Add([]byte("%YAML 1.2\n--- &a\n? k\n: [&b {x: !t y}, *b]\n<<: *b\n...\n"), false)
	f.Fuzz(func(t *testing.T, data []byte, markdown bool) {
		path := fuzzPath(markdown)
		if _, err := Parse(path, data, defaults); err != nil {
			if p := problem.From(err)[0]; p.Kind != problem.Invalid || p.Line < 1 || p.Path != path || p.Hint == "" {
				t.Fatalf("the fault is not located: %+v", p)
			}
		} else if d, err := openDocument(path, data, defaults); err == nil {
			Diff(path, data, d.bytes(), defaults)
			if _, err := d.verified(); err != nil {
				t.Fatalf("written back, it reads differently: %v", err)
			}
		}
	})
}

func FuzzSplice(f *testing.F) {
	for i, h := range hosts {
		f.Add([]byte(h.data), h.field, awkward[i], uint8(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, name, text string, host uint8) {
		if !utf8.ValidString(text) {
			return
		}
		checkSet(t, int(host), text)
		field, err := ParseField(name)
		if err != nil {
			return
		}
		if out, err := Set("r.yaml", data, field, Text(text), defaults); err == nil {
			if r, err := Parse("r.yaml", out, defaults); err != nil || !r.Root.At(field).Equal(Text(text).Value()) {
				t.Fatalf("got %q: %v", out, err)
			}
		}
		if out, err := Unset("r.yaml", data, field, defaults); err == nil {
			if _, err := Parse("r.yaml", out, defaults); err != nil {
				t.Fatalf("got %q: %v", out, err)
			}
		}
	})
}

func FuzzMerge(f *testing.F) {
	for _, c := range conflicting {
		f.Add([]byte(c.base), []byte(c.ours), []byte(c.theirs), false)
	}
	f.Add([]byte("---\na: 1\n---\nx\n"), []byte("---\na: 2\n---\nx\n"), []byte("---\na: 1\n---\ny\n"), true)
	f.Fuzz(func(t *testing.T, base, ours, theirs []byte, markdown bool) {
		checkAnyMerge(t, fuzzPath(markdown), Sides{base, ours, theirs})
	})
}
