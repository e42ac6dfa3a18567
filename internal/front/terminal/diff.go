package terminal

import (
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

var modeNames = map[repo.Mode]string{
	repo.Regular: "a plain file", repo.Executable: "executable", repo.Symlink: "a symbolic link", repo.Submodule: "a submodule",
}

// Diff prints each change field by field, and the digest of what it showed.
func Diff(t *Terminal, r workspace.DiffResult) {
	if len(r.Changes) == 0 {
		t.Line("no changes")
		return
	}
	var changes []workspace.Change
	for _, c := range r.Changes {
		changes = append(changes, c.Change)
		c.Fields = nil // the edits name them
		t.table("", []row{changeRow(c.Change)})
		if c.SinceReview != nil {
			printSinceReview(t, c)
		}
		if c.Binary {
			t.out.line(span{faint, "  the contents are not text, or too large to compare"})
		}
		if !c.Old.IsZero() && !c.New.IsZero() && c.Old.Mode != c.New.Mode {
			t.out.line(faint.of("  was %s, is now %s", modeNames[c.Old.Mode], modeNames[c.New.Mode]))
		}
		for _, e := range c.Edits {
			t.fieldEdit(e)
		}
	}
	printDiscussions(t, changes)
	t.changeTable(nil, r.Kept, nil)
	t.Conflicts(r.Conflicts)
	t.out.line(faint.of("digest %s", r.Digest))
}

func (t *Terminal) fieldEdit(e workspace.FieldEdit) {
	switch e.Field {
	case "":
		t.out.line(span{faint, "  (text)"})
	case record.BodyField:
		t.out.line(span{faint, "  (body)"})
	default:
		t.out.line(span{bold, string("  " + e.Field)})
	}
	diff := diffPrinter{line: t.out.line, colour: t.out.colour}
	long := isLong(e.Old) || isLong(e.New)
	if long && e.Old != nil && e.New != nil {
		diff.notProse = !record.IsProse(string(e.Field), *e.Old)
		diff.longEdit(*e.Old, *e.New)
		return
	}
	if e.Old != nil {
		diff.marked(red, "- ", span{red, quoteBlank(*e.Old)})
	}
	if e.New != nil {
		diff.marked(green, "+ ", span{green, quoteBlank(*e.New)})
	}
}
