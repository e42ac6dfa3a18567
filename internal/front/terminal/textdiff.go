package terminal

import (
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/prose"
)

// contextLines is how many unchanged lines are shown on each side of a change.
const contextLines = 2

// A diffPrinter shows how a text changed, on stdout or stderr.
type diffPrinter struct {
	line   func(...span)
	colour bool
	// notProse marks changes by plain words, where prose has the units by which it merges.
	notProse bool
}

// longEdit prints the changed lines of a text, with a little of what is around them.
func (p diffPrinter) longEdit(old, now string) {
	oldLines, newLines := textdiff.SplitLines(old), textdiff.SplitLines(now)
	comparison := prose.Compare(old, now)
	done := 0
	for i, h := range textdiff.Hunks(oldLines, newLines) {
		p.context(oldLines[done:h.Start], i > 0, true)
		removed, added := strings.Join(oldLines[h.Start:h.End], ""), strings.Join(newLines[h.NewStart:h.NewEnd], "")
		switch {
		case removed == "":
			p.marked(green, "+ ", span{green, added})
		case added == "":
			p.marked(red, "- ", span{red, removed})
		case p.notProse:
			p.rewritten(textdiff.Words(removed, added))
		default:
			p.rewritten(comparison.WordsIn(h))
		}
		done = h.End
	}
	p.context(oldLines[done:], old != now, false)
}

// context prints the unchanged lines that are next to a change, and ... for the rest.
func (p diffPrinter) context(same []string, afterChange, beforeChange bool) {
	skipping := false
	for i := range same {
		nearStart := afterChange && i < contextLines
		nearEnd := beforeChange && i >= len(same)-contextLines
		shown := nearStart || nearEnd
		if shown {
			p.line(span{faint, "      " + strings.TrimSuffix(same[i], "\n")})
		} else if !skipping {
			p.line(span{faint, "      ..."})
		}
		skipping = !shown
	}
}

// rewritten picks out the words that changed: by colour, or else as Git's word diff marks them.
func (p diffPrinter) rewritten(words []textdiff.Span) {
	var before, after []span
	for _, w := range words {
		switch w.Op {
		case textdiff.Same:
			before = append(before, span{red, w.Text})
			after = append(after, span{green, w.Text})
		case textdiff.OldWrapping:
			before = append(before, span{red, w.Text})
		case textdiff.NewWrapping:
			after = append(after, span{green, w.Text})
		case textdiff.Removed:
			before = append(before, p.word(removedWord, "[-", w.Text, "-]"))
		case textdiff.Added:
			after = append(after, p.word(addedWord, "{+", w.Text, "+}"))
		}
	}
	p.marked(red, "- ", before...)
	p.marked(green, "+ ", after...)
}

func (p diffPrinter) word(s style, opening, text, closing string) span {
	words := strings.TrimSuffix(text, "\n")
	end := text[len(words):]
	if words == "" {
		words = `\n` // or a line end alone would not be seen
	}
	if !p.colour {
		words = opening + words + closing
	}
	return span{s, words + end}
}

// marked prints spans that may cross lines, with a sign before each line.
func (p diffPrinter) marked(s style, sign string, spans ...span) {
	line := []span{{s, "    " + sign}}
	for _, piece := range spans {
		for text := range strings.Lines(piece.text) {
			text, ends := strings.CutSuffix(text, "\n")
			line = append(line, span{piece.style, text})
			if ends {
				p.line(line...)
				line = line[:1]
			}
		}
	}
	if len(line) > 1 {
		p.line(line...)
	}
}
