package terminal

import (
	"strings"

	"github.com/stet-content/stet/internal/record"
	"github.com/stet-content/stet/internal/textdiff"
	"github.com/stet-content/stet/workspace"
)

// contextLines is how many unchanged lines are shown on each side of a change.
const contextLines = 2

// Diff prints each change field by field, and the digest of what it showed.
func Diff(t *Terminal, r workspace.DiffResult) {
	if len(r.Changes) == 0 {
		t.Line("no changes")
		return
	}
	for _, c := range r.Changes {
		c.Fields = nil // the edits name them
		t.table("", []row{changeRow(c.Change)})
		if c.Binary {
			t.out.line(span{faint, "  the contents are not text, or too large to compare"})
		}
		for _, e := range c.Edits {
			t.fieldEdit(e)
		}
	}
	t.outcome(nil, r.Kept, nil)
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
		t.out.line(span{bold, "  " + e.Field})
	}
	if e.Old != nil && e.New != nil && (isLong(e.Old) || isLong(e.New)) {
		t.longEdit(*e.Old, *e.New)
		return
	}
	if e.Old != nil {
		t.marked(red, "- ", span{red, quoteBlank(*e.Old)})
	}
	if e.New != nil {
		t.marked(green, "+ ", span{green, quoteBlank(*e.New)})
	}
}

// longEdit prints the changed lines of a text, with a little of what is around them.
func (t *Terminal) longEdit(old, now string) {
	spans := textdiff.Lines(old, now)
	for i := 0; i < len(spans); i++ {
		switch s := spans[i]; {
		case s.Op == textdiff.Same:
			t.context(lines(s.Text), i > 0, i < len(spans)-1)
		case s.Op == textdiff.Added:
			t.marked(green, "+ ", span{green, s.Text})
		case i+1 < len(spans) && spans[i+1].Op == textdiff.Added:
			i++
			t.rewritten(s.Text, spans[i].Text)
		default:
			t.marked(red, "- ", span{red, s.Text})
		}
	}
}

func (t *Terminal) context(same []string, afterChange, beforeChange bool) {
	for i, skipping := 0, false; i < len(same); i++ {
		shown := afterChange && i < contextLines || beforeChange && i >= len(same)-contextLines
		if shown {
			t.out.line(span{faint, "      " + same[i]})
		} else if !skipping {
			t.out.line(span{faint, "      ..."})
		}
		skipping = !shown
	}
}

// rewritten picks out the words that changed: by colour, or else as Git's word diff marks them.
func (t *Terminal) rewritten(old, now string) {
	var before, after []span
	for _, w := range textdiff.Words(old, now) {
		switch {
		case w.Op == textdiff.Same:
			before, after = append(before, span{red, w.Text}), append(after, span{green, w.Text})
		case w.Op == textdiff.Removed:
			before = append(before, t.word(removedWord, "[-", w.Text, "-]"))
		default:
			after = append(after, t.word(addedWord, "{+", w.Text, "+}"))
		}
	}
	t.marked(red, "- ", before...)
	t.marked(green, "+ ", after...)
}

func (t *Terminal) word(s style, opening, text, closing string) span {
	if !t.out.colour {
		words := strings.TrimSuffix(text, "\n")
		text = opening + words + closing + text[len(words):]
	}
	return span{s, text}
}

// marked prints spans that may cross lines, with a sign before each line.
func (t *Terminal) marked(s style, sign string, spans ...span) {
	line := []span{{s, "    " + sign}}
	for _, piece := range spans {
		for text := range strings.Lines(piece.text) {
			text, ends := strings.CutSuffix(text, "\n")
			if line = append(line, span{piece.style, text}); ends {
				t.out.line(line...)
				line = line[:1]
			}
		}
	}
	if len(line) > 1 {
		t.out.line(line...)
	}
}
