package terminal

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

func drawnEdit(colour bool, edit workspace.FieldEdit) string {
	var out strings.Builder
	term := New(&out, &out)
	term.out.colour = colour
	term.fieldEdit(edit)
	_ = term.Flush()
	return out.String()
}

func TestAnEditShowsItsOldAndNewValue(t *testing.T) {
	long := strings.Repeat("word ", 60)
	for _, c := range []struct {
		name     string
		old, now *string
		want     string
	}{
		{"short", new("Old"), new("New"), "    - Old\n    + New\n"},
		{"added", nil, new("a\n\nb\n"), "    + a\n    + \n    + b\n"},
		{"emptied", new(" x"), new(""), "    - \" x\"\n    + \"\"\n"},
		{
			"one line of many", new("1\n2\n3\nthe old door\n4\n5\n6\n"), new("1\n2\n3\nthe new door\n4\n5\n6\n"),
			"      ...\n      2\n      3\n    - the [-old-] door\n    + the {+new+} door\n      4\n      5\n      ...\n",
		},
		{"one word of a long line", new(long + "old"), new(long + "new"), "    - " + long + "[-old-]\n    + " + long + "{+new+}\n"},
		{"only the last line end", new("a\nb\n"), new("a\nb"), "      a\n    - b[-\\n-]\n    + b\n"},
	} {
		if got := drawnEdit(false, workspace.FieldEdit{Field: "text", Old: c.old, New: c.now}); got != "  text\n"+c.want {
			t.Errorf("%s: got\n%s\nwant\n%s", c.name, got, c.want)
		}
	}
}

func TestColourPicksOutTheChangedWords(t *testing.T) {
	got := drawnEdit(true, workspace.FieldEdit{Field: "text", Old: new("the old door\n"), New: new("the new door\n")})
	for _, want := range []string{"\x1b[31mthe \x1b[0m\x1b[7;31mold\x1b[0m", "\x1b[32mthe \x1b[0m\x1b[7;32mnew\x1b[0m"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

func TestAConflictInLongTextShowsWhatEachSideChanged(t *testing.T) {
	text := func(word string) *string { return new(strings.Repeat("same\n", 40) + "the " + word + " door\n") }
	got := transcript(t, func(term *Terminal) {
		term.Conflicts([]workspace.Conflict{{Path: "a.md", Field: "$body", Base: text("old"), Live: text("red"), Workspace: text("blue")}})
	})
	want := `  conflict  a.md  $body
    base to live
      ...
      same
      same
    - the [-old-] door
    + the {+red+} door
    base to workspace
      ...
      same
      same
    - the [-old-] door
    + the {+blue+} door
`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestAChangeOfModeAloneIsShown(t *testing.T) {
	change := workspace.ChangeDiff{Old: repo.File{Hash: repo.Hash{1}, Mode: repo.Regular}, New: repo.File{Hash: repo.Hash{1}, Mode: repo.Executable}}
	got := transcript(t, func(term *Terminal) { Diff(term, workspace.DiffResult{Changes: []workspace.ChangeDiff{change}}) })
	if !strings.Contains(got, "  was a plain file, is now executable\n") {
		t.Errorf("got %q", got)
	}
}

func TestAClashInALongLinePicksOutItsWords(t *testing.T) {
	text := func(word string) string { return strings.Repeat("same ", 30) + word + " door\n" }
	clashes := workspace.Clashes{{Line: 1, Base: text("old"), Live: text("red"), Workspace: text("blue")}}
	got := transcript(t, func(term *Terminal) {
		term.Conflicts([]workspace.Conflict{{Path: "a.md", Field: "$body", Clashes: &clashes}})
	})
	for _, want := range []string{"[-old-] door", "{+red+} door", "{+blue+} door"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}
