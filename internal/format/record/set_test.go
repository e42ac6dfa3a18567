package record_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
)

var limits = content.DefaultLimits()

func field(t testing.TB, text string) record.Field {
	t.Helper()
	f, err := record.ParseField(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// pathFor names a sample Markdown if it is written with front matter.
func pathFor(text string) content.Path {
	if strings.HasPrefix(text, "---") && strings.Count(text, "---") > 1 {
		return "a.md"
	}
	return "a.yaml"
}

func TestSetTouchesOnlyItsValueAndCopyingBackUndoesIt(t *testing.T) {
	for _, c := range []struct{ name, before, arg, after string }{
		{"comment stays", "a: 1  # why\n\nb: 2\n", "a=x", "a: x  # why\n\nb: 2\n"},
		{"single quotes stay", "a: 'x'\n", "a=it's", "a: 'it''s'\n"},
		{"double quotes stay", "a: \"x\"\n", "a=z", "a: \"z\"\n"},
		{"YAML 1.1 boolean", "a: x\n", "a=no", "a: \"no\"\n"},
		{"number as text", "a: x\n", "a=1.10", "a: \"1.10\"\n"},
		{"date as text", "a: x\n", "a=2027-03-01", "a: \"2027-03-01\"\n"},
		{"typed", "a: x\n", "a:=1.10", "a: 1.10\n"},
		{"flow value", "a: x\n", "a:=[1, 2]", "a: [1, 2]\n"},
		{"block value", "m:\n    a: x # c\n", "m.a:=k: 1\nl:\n- 2", "m:\n    a: # c\n        k: 1\n        l:\n        - 2\n"},
		{"block value in brackets", "m: {a: x}\n", "m.a:=k: 1", "m: {a: {k: 1}}\n"},
		{"lines become a block", "a: x # c\nb: 1\n", "a=one\ntwo\n", "a: | # c\n  one\n  two\nb: 1\n"},
		{"block keeps its indentation", "a: |\n    x\nb: 1\n", "a=one\n\ntwo", "a: |-\n    one\n\n    two\nb: 1\n"},
		{"block would swallow a comment", "a: x\n   # c\n", "a=p\nq", "a: \"p\\nq\"\n   # c\n"},
		{"collection to scalar", "a:\n  - 1\n  - 2\nb: 1\n", "a=x", "a: x\nb: 1\n"},
		{"empty value", "a:\nb: 1\n", "a=x", "a: x\nb: 1\n"},
		{"new field last", "a: 1\n# end\n", "b=x", "a: 1\nb: x\n# end\n"},
		{"id first", "# about\na: 1\n", "id=x", "# about\nid: x\na: 1\n"},
		{"missing maps", "a: 1\n", "s.t.u=x", "a: 1\ns:\n  t:\n    u: x\n"},
		{"under null", "s:\n", "s.t=x", "s:\n  t: x\n"},
		{"append", "l:\n- a\nz: 1\n", "l[1]=b", "l:\n- a\n- b\nz: 1\n"},
		{"append a map", "l:\n  - k: 1\n", "l[1].k=b", "l:\n  - k: 1\n  - k: b\n"},
		{"append in brackets", "l: [a, b]\n", "l[2]=c,d", "l: [a, b, \"c,d\"]\n"},
		{"append to empty brackets", "l: []\n", "l[0]=c", "l: [c]\n"},
		{"inside an item", "- a: 1\n  b: 2\n", "[0].a=x", "- a: x\n  b: 2\n"},
		{"key with a dot", "a: 1\n", `"26.0".note=x`, "a: 1\n\"26.0\":\n  note: x\n"},
		{"empty file", "", "a=x", "a: x\n"},
		{"only comments", "# c\n", "a=x", "# c\na: x\n"},
		{"trailing marker", "a: 1\n---\n", "b=x", "a: 1\nb: x\n---\n"},
		{"CRLF and BOM", "\ufeffa: 1\r\n", "b=x\nz", "\ufeffa: 1\r\nb: |-\r\n  x\r\n  z\r\n"},
		{"no final newline", "a: 1", "b=x", "a: 1\nb: x"},
		{"block needs its final newline", "a: 1", "a=x\nz\n", "a: |\n  x\n  z\n"},
		{"Windows-1252", "a: caf\xe9\n", "b=é→", "a: caf\xe9\nb: \"\xe9\\u2192\"\n"},
		{"UTF-16", "\xff\xfea\x00:\x00 \x001\x00\n\x00", "a=x", "\xff\xfea\x00:\x00 \x00x\x00\n\x00"},
		{"anchor stays", "a: &n 1\nb: *n\n", "a=x", "a: &n x\nb: *n\n"},
		{"through an alias", "a: &n {k: 1}\nb: *n\n", "b.k=x", "a: &n {k: 1}\nb: {k: x}\n"},
		{"over an inherited field", "a: &n {k: 1}\nb:\n  <<: *n\n", "b.k=x", "a: &n {k: 1}\nb:\n  <<: *n\n  k: x\n"},
		{"front matter", "---\na: 1\n---\nText\n", "b=x", "---\na: 1\nb: x\n---\nText\n"},
		{"body", "---\na: 1\n---\nText\n", "$body=New", "---\na: 1\n---\nNew"},
	} {
		t.Run(c.name, func(t *testing.T) {
			a, err := record.ParseAssignment(c.arg)
			if err != nil {
				t.Fatal(err)
			}
			path := pathFor(c.before)
			got, err := record.Set(path, []byte(c.before), a.Field, a.Value, limits)
			if err != nil || string(got) != c.after {
				t.Fatalf("got %q, %v; want %q", got, err, c.after)
			}
			if back, err := record.CopyField(path, got, []byte(c.before), a.Field, limits); err != nil || string(back) != c.before {
				t.Errorf("copied back: got %q, %v", back, err)
			}
		})
	}
}

func TestEmptyMarkdownGainsFrontMatter(t *testing.T) {
	got, err := record.Set("a.md", nil, record.Key("id"), record.Text("x"), limits)
	if want := "---\nid: x\n---\n"; err != nil || string(got) != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestUnsetRemovesOnlyItsField(t *testing.T) {
	for _, c := range []struct{ before, field, after string }{
		{"a: 1\nb: 2 # c\nc: 3\n", "b", "a: 1\nc: 3\n"},
		{"a: 1\n\n# group\nb: 2\nc: 3\n", "b", "a: 1\n\n# group\nc: 3\n"},
		{"a: 1\n\nb: 2\n\nc: 3\n", "b", "a: 1\n\nc: 3\n"},
		{"m:\n  k: 1\nz: 1\n", "m.k", "m: {}\nz: 1\n"},
		{"- a: 1\n  b: 2\n", "[0].a", "- b: 2\n"},
		{"l: [a, b, c]\n", "l[0]", "l: [b, c]\n"},
		{"l:\n- a\n- b\n", "l[0]", "l:\n- b\n"},
		{"a: |+\n  x\nb: 1\n\nc: 2\n", "b", "a: |+\n  x\nc: 2\n"},
		{"a: 1\n", "a", ""},
		{"---\na: 1\n---\nText\n", "a", "---\n---\nText\n"},
	} {
		path, f := pathFor(c.before), field(t, c.field)
		got, err := record.Unset(path, []byte(c.before), f, limits)
		if err != nil || string(got) != c.after {
			t.Errorf("%q less %s: got %q, %v", c.before, c.field, got, err)
		}
		if back, err := record.CopyField(path, got, []byte(c.before), f, limits); err != nil || string(back) != c.before {
			t.Errorf("%q: copied back: got %q, %v", c.before, back, err)
		}
	}
}

func TestCopyFieldKeepsTheOtherEdits(t *testing.T) {
	for _, c := range []struct{ data, from, field, want string }{
		{"t: new\nslug: b\n", "t: old\nslug:   'a' # fixed\n", "slug", "t: new\nslug:   'a' # fixed\n"},
		{"t: new\nz: 1\n", "t: old\nslug: a\nz: 1\n", "slug", "t: new\nslug: a\nz: 1\n"},
		{"t: new\n\n# fixed\nz: 1\n", "t: old\n\n# fixed\nslug: a\nz: 1\n", "slug", "t: new\n\n# fixed\nslug: a\nz: 1\n"},
		{"t: new\n", "id: a\nt: old\n", "id", "id: a\nt: new\n"},
		{"t: new\nm:\n  k: 1\n", "t: old\n", "m.k", "t: new\n"},
		{"m:\n    k: 2\n    j: 1\n", "m:\n  k: |\n    x\n", "m.k", "m:\n    k: |\n      x\n    j: 1\n"},
		{"a: &n 2\nb: 3\n", "a: &n 1\nb: *n\n", "b", "a: &n 2\nb: 1\n"},
	} {
		got, err := record.CopyField("a.yaml", []byte(c.data), []byte(c.from), field(t, c.field), limits)
		if err != nil || string(got) != c.want {
			t.Errorf("%q from %q: got %q, %v", c.data, c.from, got, err)
		}
	}
}

func TestImpossibleEditsSayWhatToDo(t *testing.T) {
	data := []byte("title: &t x\ntags: [a]\ncopy: *t\n")
	set := func(name, text string) error {
		_, err := record.Set("a.yaml", data, field(t, name), record.Text(text), limits)
		return err
	}
	unset := func(name string) error {
		_, err := record.Unset("a.yaml", data, field(t, name), limits)
		return err
	}
	for _, c := range []struct {
		err  error
		kind problem.Kind
		hint string
	}{
		{set("title.x", "v"), problem.Usage, "title itself"},
		{set("tags[3]", "v"), problem.Usage, "tags[1]"},
		{set("tags.x", "v"), problem.Usage, "tags[0]"},
		{set("title", "\xff"), problem.Invalid, "UTF-8"},
		{unset("titel"), problem.NotFound, "title"},
		{unset("title"), problem.Invalid, "&t"},
	} {
		got := problem.From(c.err)
		if len(got) != 1 || got[0].Kind != c.kind || got[0].Path != "a.yaml" || !strings.Contains(got[0].Hint, c.hint) {
			t.Errorf("got %#v; want %s with a hint of %q", got, c.kind, c.hint)
		}
	}
}
