package record

import (
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

var defaults = content.DefaultLimits()

func sidesOf(base, ours, theirs string) Sides {
	return Sides{[]byte(base), []byte(ours), []byte(theirs)}
}

func conflictFields(m Merged) (fields []string) {
	for _, c := range m.Conflicts {
		fields = append(fields, c.Field)
	}
	return fields
}

type cleanMerge struct{ name, base, ours, theirs, want string }

// checkMerges wants the exact bytes, and a clean merge with the sides swapped.
func checkMerges(t *testing.T, path content.Path, cases []cleanMerge) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			got := Merge(path, sidesOf(c.base, c.ours, c.theirs), defaults)
			if len(got.Conflicts) > 0 || string(got.Data) != c.want {
				t.Errorf("conflicts %q\n got %q\nwant %q", conflictFields(got), got.Data, c.want)
			}
			swapped := Merge(path, sidesOf(c.base, c.theirs, c.ours), defaults)
			if len(swapped.Conflicts) > 0 || len(swapped.Data) != len(c.want) {
				t.Errorf("swapped: conflicts %q\n got %q\nwant the like of %q", conflictFields(swapped), swapped.Data, c.want)
			}
		})
	}
}

func TestFieldsMerge(t *testing.T) {
	checkMerges(t, "r.yaml", []cleanMerge{
		{"adjacent lines", "a: 1\nb: 1\n", "a: 2\nb: 1\n", "a: 1\nb: 2\n", "a: 2\nb: 2\n"},
		{"nested", "s:\n  a: 1\n  b: 1\n", "s:\n  a: 2\n  b: 1\n", "s:\n  a: 1\n  c: 3\n", "s:\n  a: 2\n  c: 3\n"},
		{"one field added twice", "a: 1\nb: 1\n", "n: 1\na: 1\nb: 1\n", "a: 1\nb: 1\nn: 1\n", "n: 1\na: 1\nb: 1\n"},
		{"one map added twice", "a: 1\n", "a: 1\ns:\n  x: 1\n", "a: 1\ns:\n  y: 1\n", "a: 1\ns:\n  x: 1\n  y: 1\n"},
		{"a blank field filled twice", "s:\n", "s:\n  x: 1\n", "s:\n  y: 1\n", "s:\n  x: 1\n  y: 1\n"},
		{"reordered and edited", "a: 1\nb: 1\n", "b: 1\na: 1\n", "a: 2\nb: 1\n", "b: 1\na: 2\n"},
		{"reordered in two ways", "a: 1\nb: 1\nc: 1\n", "b: 1\na: 1\nc: 1\n", "a: 1\nc: 1\nb: 1\n", "b: 1\na: 1\nc: 1\n"},
		{"spellings stay", "v: 1.10\nz: 0123\nd: 2027-03-01\na: 1\n", "v: 1.10\nz: 0123\nd: 2027-03-01\na: 2\n", "v: 1.20\nz: 0123\nd: 2027-03-01\na: 1\n", "v: 1.20\nz: 0123\nd: 2027-03-01\na: 2\n"},
		{"requoted and edited", "a: x\nb: y\n", "a: 'x'\nb: 'y'\n", "a: z\nb: y\n", "a: z\nb: 'y'\n"},
		{"reindented and extended", "s:\n  a: 1\n", "s:\n    a: 1\n", "s:\n  a: 1\n  # why\n  t: |\n    text\n", "s:\n    a: 1\n    # why\n    t: |\n      text\n"},
		{"in braces", "s: {a: 1, b: 1}\n", "s: {a: 2, b: 1}\n", "s: {a: 1, b: 1, c: 3}\n", "s: {a: 2, b: 1, c: 3}\n"},
		{"braces opened out", "s: {a: 1}\n", "s:\n  a: 1\n", "s: {a: 1, \"b\":2}\n", "s:\n  a: 1\n  \"b\": 2\n"},
		{"JSON", "{\n  \"a\": 1\n}\n", "{\n  \"a\": 1,\n  \"b\": 2\n}\n", "{\n  \"a\": 3\n}\n", "{\n  \"a\": 3,\n  \"b\": 2\n}\n"},
		{"every field removed", "s:\n  a: 1\n  b: 1\n", "s:\n  a: 1\n", "s:\n  b: 1\n", "s: {}\n"},
		{"from an empty file", "", "a: 1\n", "b: 1\n", "a: 1\nb: 1\n"},
		{"to an empty file", "a: 1\n", "", "a: 1\nb: 1\n", "b: 1\n"},
		{"document markers", "---\na: 1\nb: 1\n---\n", "---\na: 2\nb: 1\n---\n", "---\na: 1\nb: 1\nc: 1\n---\n", "---\na: 2\nb: 1\nc: 1\n---\n"},
		{"sorted keys stay sorted", "a: 1\nb: 1\nc: 1\nz: 1\n", "a: 1\nb: 1\nc: 1\ny: 1\nz: 1\n", "a: 1\nb: 1\nc: 1\nx: 1\nz: 1\n", "a: 1\nb: 1\nc: 1\nx: 1\ny: 1\nz: 1\n"},
		{"an anchor and its user", "d: &d\n  a: 1\ns:\n  <<: *d\n", "d: &d\n  a: 2\ns:\n  <<: *d\n", "d: &d\n  a: 1\ns:\n  <<: *d\n  a: 3\n", "d: &d\n  a: 2\ns:\n  <<: *d\n  a: 3\n"},
		{"anchored and edited", "a: x\n", "a: &n x\nb: *n\n", "a: y\n", "a: &n y\nb: *n\n"},
		{"a map anchored and extended", "a:\n  x: 1\n", "a: &n\n  x: 1\nb: *n\n", "a:\n  x: 1\n  y: 2\n", "a: &n\n  x: 1\n  y: 2\nb: *n\n"},
		{"tags", "a: !Ref x\nb: 1\n", "a: !Sub x\nb: 1\n", "a: !Ref x # why\nb: 2\n", "a: !Sub x # why\nb: 2\n"},
		{"several documents", "a: 1\n---\nb: 1\n", "a: 2\n---\nb: 1\n", "a: 1\n---\nb: 2\n", "a: 2\n---\nb: 2\n"},
	})
}

func TestListsMergeByItem(t *testing.T) {
	checkMerges(t, "r.yaml", []cleanMerge{
		{"both append", "- a\n", "- a\n- b\n", "- a\n- c\n", "- a\n- b\n- c\n"},
		{"one insertion twice", "[a, b]\n", "[n, a, b]\n", "[a, b, n, m]\n", "[n, a, b, m]\n"},
		{"a shared insertion keeps both orders", "[a]\n", "[a, n, o]\n", "[a, t, n]\n", "[a, t, n, o]\n"},
		{"reordered and extended", "[a, b, c]\n", "[c, b, a]\n", "[a, b, c, d]\n", "[c, b, a, d]\n"},
		{"reordered at both ends", "[a, b, c, d, e, f]\n", "[b, a, c, d, e, f]\n", "[a, b, c, d, f, e]\n", "[b, a, c, d, f, e]\n"},
		{"neighbours replaced", "[a, b]\n", "[a, y]\n", "[x, b]\n", "[x, y]\n"},
		{"inserted before what was replaced", "[a, b]\n", "[a, y]\n", "[a, n, b]\n", "[a, n, y]\n"},
		{"inserted after what was removed", "[a, b, c]\n", "[a, c]\n", "[a, b, n, c]\n", "[a, n, c]\n"},
		{"removed twice, and several added", "[keep, none]\n", "[keep]\n", "[keep, red, blue]\n", "[keep, red, blue]\n"},
		{"a placeholder filled", "[none]\n", "[red, blue, green]\n", "[large]\n", "[red, blue, green, large]\n"},
		{"coordinates", "[0, 0, 0]\n", "[1, 0, 0]\n", "[0, 0, 1]\n", "[1, 0, 1]\n"},
		{"options keep their arguments", "[run]\n", "[run, -e, A, --port, '80']\n", "[run, -e, B, --wait, '80']\n", "[run, -e, A, --port, '80', -e, B, --wait, '80']\n"},
		{"by id", "- id: a\n  n: 1\n- id: b\n  n: 1\n", "- id: b\n  n: 1\n- id: a\n  n: 1\n", "- id: a\n  n: 2\n- id: b\n  n: 1\n", "- id: b\n  n: 1\n- id: a\n  n: 2\n"},
		{"by the field that holds still", "- {rank: 1, who: a, n: x}\n- {rank: 2, who: b, n: y}\n", "- {rank: 2, who: a, n: x}\n- {rank: 1, who: b, n: y}\n", "- {rank: 1, who: a, n: z}\n- {rank: 2, who: b, n: y}\n", "- {rank: 2, who: a, n: z}\n- {rank: 1, who: b, n: y}\n"},
		{"a new first field", "- name: a\n  n: 1\n", "- if: x\n  name: a\n  n: 1\n", "- name: a\n  n: 2\n", "- if: x\n  name: a\n  n: 2\n"},
		{"steps without a common field",
			"- uses: get@v3\n  with:\n    depth: 1\n- run: |\n    one\n    two\n    three\n",
			"- uses: get@v4\n  with:\n    depth: 1\n- run: |\n    ONE\n    two\n    three\n",
			"- uses: get@v3\n  with:\n    depth: 1\n    lfs: true\n- run: |\n    one\n    two\n    three\n    four\n",
			"- uses: get@v4\n  with:\n    depth: 1\n    lfs: true\n- run: |\n    ONE\n    two\n    three\n    four\n"},
		{"lists of lists", "- [a, b]\n- [c, d]\n", "- [a, b, x]\n- [c, d]\n", "- [a, b, y]\n- [c, d]\n", "- [a, b, x, y]\n- [c, d]\n"},
		{"brackets over lines", "t: [\n  a, # first\n  b\n]\n", "t: [\n  a, # first\n  b,\n  c # mine\n]\n", "t: [\n  a, # one\n  b,\n  d\n]\n", "t: [\n  a, # one\n  b,\n  c, # mine\n  d\n]\n"},
		{"brackets to dashes", "t: [a]\n", "t:\n  - a\n  - b\n", "t: [a, c]\n", "t:\n  - a\n  - b\n  - c\n"},
		{"dashes to brackets", "t:\n- a\n", "t: [a]\n", "t:\n- a\n- c\n", "t: [a, c]\n"},
		{"dashes stay for what brackets cannot hold", "t:\n- a\n", "t: [a]\n", "t:\n- a\n- c, d # why\n", "t:\n- a\n- c, d # why\n"},
		{"from empty brackets", "t: []\n", "t: [a]\n", "t: [b]\n", "t: [a, b]\n"},
		{"blank lines between items", "- id: a\n\n- id: b\n", "- id: n\n\n- id: a\n\n- id: b\n", "- id: m\n\n- id: a\n\n- id: b\n", "- id: n\n\n- id: m\n\n- id: a\n\n- id: b\n"},
	})
}

func TestTextMergesByLine(t *testing.T) {
	checkMerges(t, "r.yaml", []cleanMerge{
		{"literal", "t: |\n  a\n  b\n  c\n", "t: |\n  A\n  b\n  c\n", "t: |\n  a\n  b\n  c\n  d\n", "t: |\n  A\n  b\n  c\n  d\n"},
		{"folded", "t: >-\n  a\n  b\n  c\n", "t: >-\n  A\n  b\n  c\n", "t: >-\n  a\n  b\n  C\n", "t: >-\n  A\n  b\n  C\n"},
		{"plain", "t: a\n  b\n  c\n", "t: A\n  b\n  c\n", "t: a\n  b\n  C\n", "t: A\n  b\n  C\n"},
		{"escaped", `t: "a\nb\nc"`, `t: "A\nb\nc"`, `t: "a\nb\nC"`, `t: "A\nb\nC"`},
		{"restyled", "t: \"a\\nb\\nc\\n\"\n", "t: \"A\\nb\\nc\\n\"\n", "t: |\n  a\n  b\n  C\n", "t: |\n  A\n  b\n  C\n"},
		{"chomped", "t: |\n  a\n  b\n", "t: |-\n  a\n  b\n", "t: |\n  a\n  B\n", "t: |-\n  a\n  B\n"},
	})
	checkMerges(t, "r.md", []cleanMerge{
		{"body", "---\na: 1\n---\nx\n\ny\n", "---\na: 2\n---\nX\n\ny\n", "---\na: 1\nb: 1\n---\nx\n\nY\n", "---\na: 2\nb: 1\n---\nX\n\nY\n"},
		{"front matter added", "x\n", "---\na: 1\n---\nx\n", "y\n", "---\na: 1\n---\ny\n"},
	})
}

func TestCommentsSurviveAMerge(t *testing.T) {
	checkMerges(t, "r.yaml", []cleanMerge{
		{"beside an edited value", "a: 1\n", "a: 1 # why\n", "a: 2\n", "a: 2 # why\n"},
		{"above an edited value", "z: 0\na: 1\n", "z: 0\n\n# why\na: 1\n", "z: 0\na: 2\n", "z: 0\n\n# why\na: 2\n"},
		{"reworded twice", "z: 0\n# old\na: 1\n", "z: 0\n# one\na: 1\n", "z: 0\n# two\na: 1\n", "z: 0\n# one\n# two\na: 1\n"},
		{"removed", "z: 0\n# old\na: 1 # old\n", "z: 0\na: 1\n", "z: 0\n# old\na: 2 # old\n", "z: 0\na: 2\n"},
		{"on a field that the other removed", "z: 0\na: 1\nb: 1\n", "z: 0\nb: 1\n", "z: 0\n# why\na: 1\nb: 1\n", "z: 0\n# why\nb: 1\n"},
		{"a heading over two insertions", "t:\n  # heading\n  - a\n", "t:\n  # heading\n  - n\n  - a\n", "t:\n  # heading\n  - m\n  - a\n", "t:\n  # heading\n  - n\n  - m\n  - a\n"},
		{"edited above an insertion that splits them", "z: 0\n# one\n# two\n# three\na: 1\n", "z: 0\n# ONE\n# two\n# three\na: 1\n", "z: 0\n# one\n# two\nn: 1\n# three\na: 1\n", "z: 0\n# ONE\n# two\nn: 1\n# three\na: 1\n"},
		{"at both ends of the file", "a: 1\n", "# top\na: 1\n", "a: 1\nb: 1\n# end\n", "# top\na: 1\nb: 1\n# end\n"},
	})
}

func TestTheFormOfAFileSurvivesAMerge(t *testing.T) {
	utf16 := func(text string) string { return "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00" }
	checkMerges(t, "Café menu.YML", []cleanMerge{
		{"CRLF", "a: 1\r\nb: 1\r\n", "a: 2\r\nb: 1\r\n", "a: 1\r\nb: 2\r\n", "a: 2\r\nb: 2\r\n"},
		{"one side saved with CRLF and a BOM", "a: 1\nb: 1\n", "\ufeffa: 2\r\nb: 1\r\n", "a: 1\nb: 2\n", "\ufeffa: 2\r\nb: 2\r\n"},
		{"one stray LF", "a: 1\r\nb: 1\r\n", "n: 1\na: 1\r\nb: 1\r\n", "a: 1\r\nb: 2\r\nc: 1\r\n", "n: 1\na: 1\r\nb: 2\r\nc: 1\r\n"},
		{"no final newline", "a: 1", "a: 1\nb: 1", "a: 1\nc: 1", "a: 1\nb: 1\nc: 1"},
		{"UTF-16", utf16("a: 1\nb: 1\n"), utf16("a: 2\nb: 1\n"), "a: 1\nb: 2\n", "a: 2\nb: 2\n"},
		{"Windows-1252", "a: caf\xe9\nb: 1\n", "a: caf\xe9s\nb: 1\n", "a: caf\xe9\nb: \x80\n", "a: caf\xe9s\nb: \x80\n"},
	})
}

var conflicting = []struct {
	name, base, ours, theirs string
	fields                   []string
}{
	{"one value", "a: 1\nb: 1\nc: 1\n", "a: 2\nb: 2\nc: 2\n", "a: 3\nb: 1\nc: 3\n", []string{"a", "c"}},
	{"added twice", "z: 0\n", "z: 0\n\"1.0\": x\n", "\"1.0\": y\nz: 0\n", []string{`"1.0"`}},
	{"edited and removed", "s:\n  a: 1\nt:\n  a: 1\n", "s:\n  a: 2\n", "t:\n  a: 2\n", []string{"t", "s"}},
	{"a number quoted and edited", "a: 1\n", "a: '1'\n", "a: 2\n", []string{"a"}},
	{"retagged and edited", "a: !Ref x\n", "a: !Sub x\n", "a: !Ref y\n", []string{"a"}},
	{"an item replaced twice", "t: [a, b, c]\nu: 1\n", "t: [a, x, c]\nu: 2\n", "t: [n, a, y, c]\nu: 3\n", []string{"t[1]", "u"}},
	{"an only item replaced twice", "t: [run]\n", "t: [sh, -c, go]\n", "t: [start]\n", []string{"t[0]"}},
	{"a placeholder replaced twice", "t: [none]\n", "t: [tls]\n", "t: [ssl]\n", []string{"t[0]"}},
	{"an item replaced twice, beside an insertion", "t: [a, b]\n", "t: [a, x, n]\n", "t: [a, y]\n", []string{"t[1]"}},
	{"an only item rewritten twice", "t: [v1.0]\n", "t: [v1.1, a, b]\n", "t: [v1.2]\n", []string{"t[0]"}},
	{"an item replaced and removed", "t: [a, b]\nu: 1\n", "t: [a]\nu: 2\n", "t: [a, x]\nu: 3\n", []string{"t[1]", "u"}},
	{"an item reworded and removed, beside an insertion", "t: [a, colour]\n", "t: [a]\n", "t: [a, color, n]\n", []string{"t[1]"}},
	{"items edited and removed", "- id: a\n  n: 1\n- id: b\n  n: 1\n", "- id: b\n  n: 2\n", "- id: a\n  n: 2\n", []string{"[1]", "[0]"}},
	{"an item swapped for another and edited", "- {name: a, on: true}\n", "- {name: b, on: true}\n", "- {name: a, on: false}\n", []string{"[0]"}},
	{"swapped and edited among repeats", "[gap, {id: a, n: 1}, gap]\n", "[gap, {id: b, n: 5}, gap]\n", "[gap, {id: a, n: 2}, gap]\n", []string{"[1]"}},
	{"one id added twice", "- {id: a}\n", "- {id: n, v: 1, w: 1}\n- {id: a}\n", "- {id: a}\n- {id: n, v: 2, w: 2}\n", []string{"[0].v", "[0].w"}},
	{"reordered in two ways", "t: [a, b, c]\nu: 1\n", "t: [b, a, c]\nu: 2\n", "t: [a, c, b]\nu: 3\n", []string{"t", "u"}},
	{"each removes another copy", "t: [x, a, x]\n", "t: [a, x]\n", "t: [x, a]\n", []string{"t"}},
	{"one line of text", "t: |\n  a\n  b\nu: 1\n", "t: |\n  x\n  b\nu: 2\n", "t: |\n  y\n  b\nu: 3\n", []string{"t", "u"}},
	{"a map made a list", "s: {a: 1}\n", "s: [a]\n", "s: {a: 2}\n", []string{"s"}},
	{"an alias of a removed anchor", "a: &x 1\nb: 1\n", "b: 1\n", "a: &x 1\nb: *x\n", []string{""}},
	{"one anchor name for two values", "a: 1\nb: 2\nc: 0\nd: 0\n", "a: &x 1\nb: 2\nc: *x\nd: 0\n", "a: 1\nb: &x 2\nc: 0\nd: *x\n", []string{""}},
	{"lines that would repeat a key", "a: 1\nb: 1\nc: 1\n---\nz: 1\n", "n: 1\na: 1\nb: 1\nc: 1\n---\nz: 1\n", "a: 1\nb: 1\nc: 1\nn: 2\n---\nz: 1\n", []string{""}},
}

func TestConflictsNameTheirFields(t *testing.T) {
	for _, c := range conflicting {
		t.Run(c.name, func(t *testing.T) {
			s := sidesOf(c.base, c.ours, c.theirs)
			got := Merge("r.yaml", s, defaults)
			if !slices.Equal(slices.Sorted(slices.Values(conflictFields(got))), slices.Sorted(slices.Values(c.fields))) {
				t.Errorf("conflicts %q, want %q; merged %q", conflictFields(got), c.fields, got.Data)
			}
			if marked := Markers("r.yaml", s, defaults, "ours", "theirs"); !strings.Contains(string(marked), "<<<<<<< ours\n") {
				t.Errorf("no markers in %q", marked)
			}
		})
	}
}

func TestSettlingOneConflictLeavesTheOthers(t *testing.T) {
	given := Text("given")
	for _, c := range conflicting {
		s := sidesOf(c.base, c.ours, c.theirs)
		for _, field := range c.fields {
			for _, choice := range []Choice{{Field: field, Take: Ours}, {Field: field, Take: Theirs}, {Field: field, Value: &given}} {
				if field == "" && choice.Value != nil {
					continue
				}
				base, ours, err := (MergeRules{Limits: defaults}).Resolve("r.yaml", s, choice)
				after := Merge("r.yaml", Sides{base, ours, s.Theirs}, defaults)
				if err != nil || len(after.Conflicts) != len(c.fields)-1 || choice.Value != nil && !strings.Contains(string(after.Data), "given") {
					t.Errorf("%s: %+v: %v; conflicts %q in %q", c.name, choice, err, conflictFields(after), after.Data)
				}
			}
		}
	}
}

func TestAValueForARemovedItemSparesItsNeighbour(t *testing.T) {
	given := Text("given")
	_, ours, err := (MergeRules{Limits: defaults}).Resolve("r.yaml", sidesOf("[a, b, c]\n", "[a, c]\n", "[a, x, c]\n"), Choice{Field: "[1]", Value: &given})
	if err != nil || string(ours) != "[a, given, c]\n" {
		t.Errorf("got %q, %v", ours, err)
	}
}

func TestMarkersEncloseOnlyWhatConflicts(t *testing.T) {
	s := sidesOf("a: 1\nt: |\n  x\n  y\n  z\nb: 1\n", "a: 2\nt: |\n  X\n  y\n  1\nb: 1\n", "a: 1\nt: |\n  x\n  y\n  2\nb: 2\n")
	want := "a: 2\nt: |\n  X\n  y\n<<<<<<< ours\n  1\n=======\n  2\n>>>>>>> theirs\nb: 2\n"
	if got := Markers("r.yaml", s, defaults, "ours", "theirs"); string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
