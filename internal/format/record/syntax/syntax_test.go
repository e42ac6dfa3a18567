package syntax

import (
	"slices"
	"testing"
)

func TestMarkerLine(t *testing.T) {
	for _, c := range []struct {
		name, fields, body string
		want               int
	}{
		{"among the fields", "a: 1\n<<<<<<< ours\n", "", 3},
		{"in a string", "a: |\n  >>>>>>> theirs\n", "", 3},
		{"in fenced code in a string", "a: |\n  ```\n  <<<<<<< ours\n  ```\n", "", 0},
		{"in the body", "a: 1\n", "Text\n<<<<<<<\n", 5},
		{"in indented code", "", "    <<<<<<< ours\n", 0},
		{"in fenced code", "", "~~~ diff\n<<<<<<< ours\n~~~\n", 0},
		{"below a fence that is never closed", "", "```\n<<<<<<< ours\n", 4},
		{"a longer run of signs", "", "<<<<<<<<\n", 0},
	} {
		s := Sections{Open: "---\n", Fields: c.fields, Close: "---\n", Body: c.body}
		if got := s.MarkerLine(); got != c.want {
			t.Errorf("%s: got line %d, want %d", c.name, got, c.want)
		}
	}
}

func TestCommentsAreFoundInGaps(t *testing.T) {
	for gap, want := range map[string][]string{
		"\n  \n":                  nil,
		" # a // b\n\n#c\n":       {"# a // b", "#c"},
		"  // a # b\n\t/* c */\n": {"// a # b", "/* c */"},
		"%TAG ! http://a/\n---\n": nil,
	} {
		e := Entry{Gap: gap, Node: &Node{}}
		if got := e.AllComments(); !slices.Equal(got, want) || HasComment(gap) != (want != nil) {
			t.Errorf("%q: got %q", gap, got)
		}
	}
}

func TestShiftLeavesEmptyAndShallowerLines(t *testing.T) {
	if got := Shift("  a\n\n    b\n# c\n", 2, 4); got != "    a\n\n      b\n# c\n" {
		t.Errorf("got %q", got)
	}
}
