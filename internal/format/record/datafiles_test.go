package record

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/charset"
)

// applyEdit makes an assignment, or unsets the field after a minus sign.
func applyEdit(path content.Path, data, arg string) ([]byte, Field, error) {
	if name, ok := strings.CutPrefix(arg, "-"); ok {
		f, _ := ParseField(name)
		out, err := Unset(path, []byte(data), f, defaults)
		return out, f, err
	}
	a, err := ParseAssignment(arg)
	if err != nil {
		return nil, nil, err
	}
	out, err := Set(path, []byte(data), a.Field, a.Value, defaults)
	return out, a.Field, err
}

type editCase struct{ name, before, edit, after string }

func checkEdits(t *testing.T, path content.Path, cases []editCase) {
	t.Helper()
	for _, c := range cases {
		got, f, err := applyEdit(path, c.before, c.edit)
		if err != nil || string(got) != c.after {
			t.Errorf("%s: %v\n got %q\nwant %q", c.name, err, got, c.after)
			continue
		}
		if back, err := CopyField(path, got, []byte(c.before), f, defaults); err != nil || string(back) != c.before {
			t.Errorf("%s: copying the field back gave %q, %v", c.name, back, err)
		}
	}
}

func TestEditsOfJSON(t *testing.T) {
	checkEdits(t, "r.json", []editCase{
		{"a string", "// top\n{\"a\" : \"x\", /* b */ \"b\": 1.10}", `a=y "z"`, "// top\n{\"a\" : \"y \\\"z\\\"\", /* b */ \"b\": 1.10}"},
		{"a new field", "{\n\t\"a\": 1 // why\n}\n", "b:=true", "{\n\t\"a\": 1, // why\n\t\"b\": true\n}\n"},
		{"a trailing comma", "{\n  \"a\": 1,\n}\n", "b=x", "{\n  \"a\": 1,\n  \"b\": \"x\",\n}\n"},
		{"the ID goes first", "{\n  \"a\": 1\n}\n", "id=7", "{\n  \"id\": \"7\",\n  \"a\": 1\n}\n"},
		{"new maps", "{\n    \"a\": 1\n}\n", "s.t.u=x", "{\n    \"a\": 1,\n    \"s\": {\n        \"t\": {\n            \"u\": \"x\"\n        }\n    }\n}\n"},
		{"an empty map", "{}\n", "a:={b: [1, 2], c: ~}", "{\n  \"a\": {\n    \"b\": [1, 2],\n    \"c\": null\n  }\n}\n"},
		{"minified", `{"a":1,"b":2}`, "c.d=x", `{"a":1,"b":2,"c":{"d": "x"}}`},
		{"a list keeps its lines", "{\n  \"a\": [\n    1\n  ]\n}", "a:=[2, 3]", "{\n  \"a\": [\n    2,\n    3\n  ]\n}"},
		{"a list at the top", "[{\"a\": 1}]\n", "[0].a:=2", "[{\"a\": 2}]\n"},
		{"escapes stay escapes", `{"a": "\u00e9"}`, "a=è😀", `{"a": "\u00e8\ud83d\ude00"}`},
		{"CRLF", "{\r\n  \"a\": 1\r\n}\r\n", "b=x\ny", "{\r\n  \"a\": 1,\r\n  \"b\": \"x\\ny\"\r\n}\r\n"},
		{"unset the last", "{\n  \"a\": 1,\n  // why\n  \"b\": 2\n}\n", "-b", "{\n  \"a\": 1\n  // why\n  }\n"},
		{"unset the only one", "{\n  // why\n  \"a\": 1\n}\n", "-a", "{\n  // why\n}\n"},
	})
}

func TestEditsOfTOML(t *testing.T) {
	const scattered = "[a]\nx = 1\n\n[b]\ny = 2\n\n# late\n[a.c]\nz = 3\n"
	checkEdits(t, "r.toml", []editCase{
		{"quotes and comment stay", "a  =  'x' # why\n", "a=y", "a  =  'y' # why\n"},
		{"quotes that cannot stay", "a = 'x'\n", "a=it's", "a = \"it's\"\n"},
		{"a new key goes above the tables", "a = 1\n\n[t]\nb = 2\n", "c=x", "a = 1\nc = \"x\"\n\n[t]\nb = 2\n"},
		{"the ID goes first", "# top\n\na = 1\n", "id=7", "# top\n\nid = \"7\"\na = 1\n"},
		{"indented like its neighbours", "[t]\n  b=2\n[u]\n", "t.c:=3", "[t]\n  b=2\n  c=3\n[u]\n"},
		{"a new table", "a = 1\n", `t.u."k y"=x`, "a = 1\n\n[t.u]\n\"k y\" = \"x\"\n"},
		{"an implied table", "[t.u]\nb = 2\n", "t.a:=1", "[t]\na = 1\n[t.u]\nb = 2\n"},
		{"dotted keys", "t.a = 1\nb = 2\nt . c = 3\n", "t.c:=4", "t.a = 1\nb = 2\nt . c = 4\n"},
		{"a new dotted key", "t.a = 1\nb = 2\n", "t.c:=3", "t.a = 1\nt.c = 3\nb = 2\n"},
		{"inline table", "t = { a = 1 }\n", "t.b.c=x", "t = { a = 1, b = { c = \"x\" } }\n"},
		{"dotted keys in braces", "t = {a.b = 1, a.c = 2, d = 3}\n", "t.a.e:=4", "t = {a.b = 1, a.c = 2, a.e = 4, d = 3}\n"},
		{"array of tables", "[[m]]\nn = 1\n[m.s]\nx = 1\n\n[z]\n", "m[1].n:=2", "[[m]]\nn = 1\n[m.s]\nx = 1\n\n[[m]]\nn = 2\n\n[z]\n"},
		{"an item from a literal", "[[m]]\nn = 1\n", "m[1]:={n: 2}", "[[m]]\nn = 1\n\n[[m]]\nn = 2\n"},
		{"a table stays a table", "[t] # why\na = 1\n", "t:={b: [x]}", "[t] # why\nb = [\"x\"]\n"},
		{"a table becomes a value", "a = 1\n[s]\n[t]\nb = 1\n", "t=x", "a = 1\nt = \"x\"\n[s]\n"},
		{"tables far apart", scattered, "a.c.z:=4", strings.Replace(scattered, "3", "4", 1)},
		{"a new table after those far apart", scattered, "a.d.w:=4", scattered + "\n[a.d]\nw = 4\n"},
		{"the holder comes later", "[a.b]\nx = 1\n\n[a]\ny = 2\n", "a.z:=3", "[a.b]\nx = 1\n\n[a]\ny = 2\nz = 3\n"},
		{"a date stays a date", "d = 2030-01-02T03:04:05Z\n", "d=2031-02-03", "d = 2031-02-03\n"},
		{"a date becomes text", "d = 2030-01-02\n", "d=2030-02-31", "d = \"2030-02-31\"\n"},
		{"text stays text", "d = \"2030-01-02\"\n", "d=2031-02-03", "d = \"2031-02-03\"\n"},
		{"a new date", "a = 1_000\n", "d:=2031-02-03", "a = 1_000\nd = 2031-02-03\n"},
		{"several lines", "a = \"x\"\n", "a=one \"1\" \\\ntwo\n", "a = \"\"\"\none \"1\" \\\\\ntwo\n\"\"\"\n"},
		{"an array keeps its lines", "a = [\n  1, # one\n]\n", "a[1]:=2", "a = [\n  1, # one\n  2,\n]\n"},
		{"unset a table", "a = 1\n\n[s]\nx = 1\n\n[t]\ny = 2\n", "-s", "a = 1\n\n[t]\ny = 2\n"},
		{"unset the last item", "a = 1\n[[m]]\nn = 1\n", "-m[0]", "a = 1\nm = []\n"},
		{"unset under a comment", "a = 1\n# why\nb = 2\nc = 3\n", "-b", "a = 1\n# why\nc = 3\n"},
	})
}

func TestEditsOfFrontMatter(t *testing.T) {
	for _, path := range []content.Path{"r.md", "r.markdown", "r.mdx", "r.html"} {
		checkEdits(t, path, []editCase{
			{"TOML", "+++\na = 1\n+++\nText\n", "b=x", "+++\na = 1\nb = \"x\"\n+++\nText\n"},
			{"JSON", "{\n  \"a\": \"}\"\n}\n\nText {}\n", "a=x", "{\n  \"a\": \"x\"\n}\n\nText {}\n"},
			{"after blank lines", "\n \n---\na: 1\n---\nText\n", "a:=2", "\n \n---\na: 2\n---\nText\n"},
			{"named JSON", "---json\n{\"a\": 1}\n---\nText\n", "a:=2", "---json\n{\"a\": 2}\n---\nText\n"},
			{"named YAML", "---yaml\na: 1\n---\n", "a:=2", "---yaml\na: 2\n---\n"},
			{"the body", "+++\n+++\nText\n", "$body=New\n", "+++\n+++\nNew\n"},
			{"only a body", "Text\n", "$body=New\n", "New\n"},
			{"a shortcode", "{{< a b=\"c: d\" >}}\n", "a=x", "---\na: x\n---\n{{< a b=\"c: d\" >}}\n"},
			{"an MDX comment", "{/* a: b */}\n", "a=x", "---\na: x\n---\n{/* a: b */}\n"},
			{"two rules", "\n---\nSome text\n---\n", "a=x", "---\na: x\n---\n\n---\nSome text\n---\n"},
		})
	}
}

func TestEditsThatCannotBeMadeAreRefused(t *testing.T) {
	for _, c := range []struct {
		path             content.Path
		data, edit, want string
	}{
		{"r.toml", "a = 1\n", "a:=[null]", "TOML has no null"},
		{"r.json", "{}", "a:=.inf", "JSON cannot write the number"},
		{"r.md", "---js\nconst a = 1\n---\n", "a=x", "does not read"},
		{"r.md", ";;;\n\"a\": 1\n;;;\n", "$body=x", "does not read"},
		{"r.md", "+++\na = 1\n", "a=x", "never closed"},
		{"r.md", "+++\na: 1\n+++\n", "a=x", "invalid TOML"},
		{"r.md", "{\n  a: 1\n}\n", "a=x", "invalid JSON"},
	} {
		if got, _, err := applyEdit(c.path, c.data, c.edit); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s in %q: got %q, %v", c.edit, c.data, got, err)
		}
	}
}

func TestANewFileFollowsItsModel(t *testing.T) {
	a, _ := ParseAssignment("s.a=x")
	for _, c := range []struct {
		path        content.Path
		model, want string
	}{
		{"r.md", "\n+++\nb = 1\n+++\nText\n", "+++\n[s]\na = \"x\"\n+++\n"},
		{"r.md", "---toml\nb = 1\n---\n", "---toml\n[s]\na = \"x\"\n---\n"},
		{"r.md", "{\n\"b\": 1\n}\n", "{\n  \"s\": {\n    \"a\": \"x\"\n  }\n}\n"},
		{"r.md", "---js\nb\n---\n", "---\ns:\n  a: x\n---\n"},
		{"r.json", "{\n\t\"b\": 1\n}", "{\n\t\"s\": {\n\t\t\"a\": \"x\"\n\t}\n}\n"},
	} {
		if got, err := New(c.path, []byte(c.model), []Assignment{a}, defaults); err != nil || string(got) != c.want {
			t.Errorf("like %q: got %q, %v", c.model, got, err)
		}
	}
}

func TestEveryFormatReadsAsPeopleSaveIt(t *testing.T) {
	const want = `{"t":"é 😀","p":"\\uD83D\\uDE00","s":{"n":1000,"l":"a\nb"}}`
	const inTOML = "t = \"é \\ud83d\\ude00\"\np = '\\uD83D\\uDE00'\n[s]\nn = 1_000\nl = '''\na\nb'''\n"
	const inJSON = "{\n\"t\": \"é \\uD83D\\uDE00\", // why\n\"p\": \"\\\\uD83D\\\\uDE00\",\n\"s\": {\"n\": 1000, \"l\": \"a\\nb\",},\n}\n"
	for path, text := range map[content.Path]string{
		"r.yaml": "t: \"é \\uD83D\\uDE00\"\np: \\uD83D\\uDE00\ns: {n: 1000, l: \"a\\nb\"}\n",
		"r.json": inJSON,
		"r.toml": inTOML,
		"r.mdx":  "\n+++\n" + inTOML + "+++\n",
		"r.html": inJSON,
	} {
		files := [][]byte{[]byte(strings.Replace(text, "\n", "\r\n", 5))}
		for encoding := range charset.Windows1252 + 1 {
			files = append(files, charset.Form{Encoding: encoding}.Encode(text), charset.Form{Encoding: encoding, LineEnd: "\r\n", Unended: true}.Encode(text))
		}
		for _, data := range files {
			r, err := Parse(path, data, defaults)
			if err != nil || string(r.Root.AppendJSON(nil)) != want {
				t.Errorf("%s: read %q as %v, %v", path, data, r, err)
				continue
			}
			changed, _, _ := applyEdit(path, string(data), "s.z:=1")
			if back, _, err := applyEdit(path, string(changed), "-s.z"); err != nil || string(back) != string(data) {
				t.Errorf("%s: %q came back as %q, %v", path, data, back, err)
			}
		}
	}
}

func TestAStrayByteLeavesTheRestAlone(t *testing.T) {
	const data = "a = 'Café crème'\nb = [\n'it\x92s',\n'it’s',\n]\n"
	r, err := Parse("r.toml", []byte(data), defaults)
	if err != nil || r.Root.String() != "{a: Café crème, b: [it’s, it’s]}" || len(r.Warnings) != 1 || r.Warnings[0].Line != 3 {
		t.Fatalf("got %+v, %v", r, err)
	}
	checkEdits(t, "r.toml", []editCase{{"stray", data, "a=Thé 😀", strings.Replace(data, "Café crème", "Thé 😀", 1)}})
}

func TestFaultsInJSONAndTOMLNameTheirLineAndCause(t *testing.T) {
	for _, c := range []struct {
		path       content.Path
		data, want string
		line       int
	}{
		{"r.json", "", "empty", 1},
		{"r.json", "{\n\"a\": 1\n\"b\": 2\n}", "comma is missing", 2},
		{"r.json", "{\n\"a\": [\n1\n", "[ is never closed", 2},
		{"r.json", "{\n\"a\": \"x,\n\"b\": \"y\"\n}", "quote is not closed", 2},
		{"r.json", "{\n\"a\": \"x\n}", "quote is not closed", 2},
		{"r.json", "{\n\"a\": \"C:\\dir\"}", "backslash", 2},
		{"r.json", "{\n'a': 1}", "single quotes", 2},
		{"r.json", "{\n“a”: 1}", "curly quote", 2},
		{"r.json", "{\n\"a\": True}", "without quotes", 2},
		{"r.json", "{\n\"a\": }", "value is missing", 2},
		{"r.json", "{}\n{}\n", "more follows", 2},
		{"r.json", "{\"a\": 1,\n\"\\u0061\": 2}", `duplicate key "a", first used on line 1`, 2},
		{"r.json", "{\n<<<<<<< ours\n}", "conflict marker", 2},
		{"r.json", "\n" + strings.Repeat("[", 1<<20), "nesting", 2},
		{"r.toml", "a = 1\nb = word\n", "without quotes", 2},
		{"r.toml", "a = 1\nb =\n", "value is missing", 2},
		{"r.toml", "a = 1\nb = \"x\nc = 1\n", "quote is not closed", 2},
		{"r.toml", "a = 1\nb = \"\"\"x\nc = 1\n", "never closed", 2},
		{"r.toml", "a = 1\nb = [\n1,\n", "never closed", 2},
		{"r.toml", "a = 1\nb: 2\n", "not a field", 2},
		{"r.toml", "a = 1\nb = 2030-02-31\n", "no date", 2},
		{"r.toml", "a = 1\nb = 99999999999999999999\n", "64 bits", 2},
		{"r.toml", "a = 1\nb = \"\\uD83D\"\n", "half of an emoji", 2},
		{"r.toml", "[a]\n[b]\n[a]\n", `duplicate key "a", first used on line 1`, 3},
		{"r.toml", "a = {}\n[a.b]\n", "duplicate key", 2},
		{"r.toml", "a.b = 1\n[a]\n", "duplicate key", 2},
		{"r.toml", "[a]\n[[a]]\n", "duplicate key", 2},
		{"r.toml", "\na = " + strings.Repeat("[", 1<<20), "nesting", 2},
		{"r.toml", "\na = " + strings.Repeat("[", 200) + strings.Repeat("]", 200), "nesting", 2},
		{"r.toml", "\n[" + strings.Repeat("a.", 1<<10) + "a]", "nesting", 2},
		{"r.toml", "\n" + strings.Repeat("a.", 1<<10) + "a = 1", "nesting", 2},
		{"r.yaml", "a: 1\nb: \"\\uD83D\"\n", "half of an emoji", 2},
		{"r.md", "\n+++\na = 1\nb = word\n+++\n", "without quotes", 4},
		{"r.md", "\n---\na: 1\na: 2\n---\n", "duplicate key", 4},
		{"r.md", "\n{\n\"a\": 1\n\"b\": 2\n}\n", "comma is missing", 3},
		{"r.md", "\n{\n\"a\": 1\nText\n", "never closed", 2},
	} {
		_, err := Parse(c.path, []byte(c.data), defaults)
		if err == nil {
			t.Errorf("%s: %.40q was accepted", c.path, c.data)
			continue
		}
		if p := problem.From(err)[0]; p.Line != c.line || p.Path != c.path || p.Hint == "" || !strings.Contains(p.Message, c.want) {
			t.Errorf("%s: %.40q: got line %d: %s", c.path, c.data, p.Line, p.Message)
		}
	}
}

func TestJSONMerges(t *testing.T) {
	checkMerges(t, "r.json", []cleanMerge{
		{"both add a last field", "{\n  \"a\": 1\n}\n", "{\n  \"a\": 1,\n  \"b\": 2\n}\n", "{\n  \"a\": 1,\n  \"c\": 3\n}\n", "{\n  \"a\": 1,\n  \"b\": 2,\n  \"c\": 3\n}\n"},
		{"one field added twice", `{"a": 1}`, `{"n": 1, "a": 1}`, `{"a": 1, "n": 1}`, `{"n": 1, "a": 1}`},
		{"reindented and extended", "{\n  \"a\": 1\n}\n", "{\n\t\"a\": 1\n}\n", "{\n  \"a\": 1,\n  \"s\": [\n    2\n  ]\n}\n", "{\n\t\"a\": 1,\n\t\"s\": [\n\t\t2\n\t]\n}\n"},
		{"emptied and extended", "{\n  \"a\": 1\n}\n", "{}\n", "{\n  \"a\": 1,\n  \"b\": 2\n}\n", "{\n  \"b\": 2\n}\n"},
		{"a comment on a removed field", "{\n  \"a\": 1,\n  \"b\": 2,\n  \"c\": 3\n}\n", "{\n  \"a\": 1,\n  \"c\": 3\n}\n", "{\n  \"a\": 1,\n  \"b\": 2, // why\n  \"c\": 3\n}\n", "{\n  \"a\": 1,\n  // why\n  \"c\": 3\n}\n"},
		{"lines in a string", `{"t": "a\nb\nc"}`, `{"t": "A\nb\nc"}`, `{"t": "a\nb\nC"}`, `{"t": "A\nb\nC"}`},
		{"an old duplicate", `{"a": 1, "a": 2, "b": 1}`, `{"a": 2, "b": 2}`, `{"a": 1, "a": 3, "b": 1}`, `{"a": 3, "b": 2}`},
		{"renamed and edited", "{\"s\": {\n\"a\": 1,\n\"b\": 1\n}}\n", "{\"t\": {\n\"a\": 1,\n\"b\": 1\n}}\n", "{\"s\": {\n\"a\": 1,\n\"b\": 2\n}}\n", "{\"t\": {\n\"a\": 1,\n\"b\": 2\n}}\n"},
	})
}

func TestTOMLMerges(t *testing.T) {
	checkMerges(t, "r.toml", []cleanMerge{
		{"adjacent lines", "a = 1\nb = 1\n", "a = 2 # why\nb = 1\n", "a = 1\nb = 2\n", "a = 2 # why\nb = 2\n"},
		{"a table and a key at the end", "a = 1\n", "a = 1\n\n[t]\nx = 1\n", "a = 1\nb = 2\n", "a = 1\nb = 2\n\n[t]\nx = 1\n"},
		{"one table added twice", "a = 1\n", "a = 1\n[t]\nx = 1\n", "a = 1\n[t]\ny = 1\n", "a = 1\n[t]\nx = 1\ny = 1\n"},
		{"items added twice", "[[m]]\nid = 1\n", "[[m]]\nid = 1\n\n# two\n[[m]]\nid = 2\n", "[[m]]\nid = 1\n\n[[m]]\nid = 3\n", "[[m]]\nid = 1\n\n# two\n[[m]]\nid = 2\n\n[[m]]\nid = 3\n"},
		{"braces opened out", "t = { a = 1 }\n", "[t]\na = 1\n", "t = { a = 1, b = 2 }\n", "[t]\na = 1\nb = 2\n"},
		{"put in braces", "[t]\na = 1\n", "t = { a = 1 }\n", "[t]\na = 1\nb = 2\n", "t = { a = 1, b = 2 }\n"},
		{"dotted keys gathered", "t.a = 1\n", "[t]\na = 1\n", "t.a = 1\nt.b = 2\n", "[t]\na = 1\nb = 2\n"},
		{"tables far apart", "[a]\nx = 1\n[b]\n[a.c]\ny = 1\nz = 1\n", "[a]\nx = 1\n[b]\n[a.c]\ny = 2\nz = 1\n", "[a]\nx = 1\n[b]\n[a.c]\ny = 1\nz = 2\n", "[a]\nx = 1\n[b]\n[a.c]\ny = 2\nz = 2\n"},
		{"nested and edited", "[a]\nx = 1\ny = 2\n", "[b.a]\nx = 1\ny = 2\n", "[a]\nx = 1\ny = 3\n", "[b.a]\nx = 1\ny = 3\n"},
		{"comments in an array", "a = [\n  1,\n]\n", "a = [\n  1,\n  # two\n  2,\n]\n", "a = [\n  1,\n  3, # three\n]\n", "a = [\n  1,\n  # two\n  2,\n  3, # three\n]\n"},
		{"lines in a string", "t = '''\na\nb\nc'''\nn = 1\n", "t = '''\nA\nb\nc'''\nn = 2\n", "t = '''\na\nb\nC'''\nn = 1\n", "t = '''\nA\nb\nC'''\nn = 2\n"},
		{"an old duplicate", "a = 1\na = 2\nb = 1\nc = 1\n", "a = 1\na = 2\nb = 2\nc = 1\n", "a = 1\na = 2\nb = 1\nc = 2\n", "a = 1\na = 2\nb = 2\nc = 2\n"},
	})
	checkMerges(t, "r.md", []cleanMerge{
		{"front matter added", "Text\n", "+++\na = 1\n+++\nText\n", "New\n", "+++\na = 1\n+++\nNew\n"},
		{"JSON front matter added", "Text\n", "{\"a\": 1}\nText\n", "New\n", "{\"a\": 1}\nNew\n"},
		{"JSON front matter removed", "{\"a\": 1}\nText\n", "Text\n", "{\"a\": 1}\nNew\n", "New\n"},
		{"an old duplicate", "---\na: 1\na: 2\nb: 1\nc: 1\n---\n", "---\na: 1\na: 2\nb: 2\nc: 1\n---\n", "---\na: 1\na: 2\nb: 1\nc: 2\n---\n", "---\na: 1\na: 2\nb: 2\nc: 2\n---\n"},
	})
}

func TestAnEditDoesNotLandInATableThatMerelyLooksAlike(t *testing.T) {
	s := sidesOf("[a]\nname = 'A'\nx = 1\non = true\n", "[b]\nname = 'B'\nx = 1\non = true\n", "[a]\nname = 'A'\nx = 1\non = false\n")
	if got := conflictFields(Merge("r.toml", s, defaults)); len(got) != 1 || got[0] != "a" {
		t.Errorf("conflicts at %q", got)
	}
}

func TestOneKeyAddedWithTwoValuesConflictsInEveryFormat(t *testing.T) {
	for path, parts := range map[content.Path][3]string{
		"r.json": {"{\n@\"a\": 1,\n\"b\": 1,\n$\"c\": 1\n}\n", "\"n\": 1,\n", "\"n\": 2,\n"},
		"r.toml": {"@a = 1\nb = 1\n$c = 1\n", "n = 1\n", "n = 2\n"},
		"r.mdx":  {"+++\n@a = 1\nb = 1\n$c = 1\n+++\n", "n = 1\n", "n = 2\n"},
		"r.yaml": {"@a: 1\na: 1\n$c: 1\n", "n: 1\n", "n: 2\n"},
	} {
		with := func(top, below string) string { return strings.NewReplacer("@", top, "$", below).Replace(parts[0]) }
		s := sidesOf(with("", ""), with(parts[1], ""), with("", parts[2]))
		if got := conflictFields(Merge(path, s, defaults)); len(got) != 1 || got[0] != "n" {
			t.Errorf("%s: conflicts at %q", path, got)
		}
		if marked := string(Markers(path, s, defaults, "o", "t")); !strings.Contains(marked, parts[1]+"=======\n"+parts[2]) {
			t.Errorf("%s: the markers are %q", path, marked)
		}
	}
}
