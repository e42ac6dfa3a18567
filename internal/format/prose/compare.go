package prose

import (
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// A Comparison shows how a text changed, in the units by which it would merge.
type Comparison struct{ old, now text }

// Compare prepares to compare two texts, or parts of them.
func Compare(old, now string) Comparison { return Comparison{readText(old), readText(now)} }

// Words compares the whole of both texts.
func (c Comparison) Words() []textdiff.Span {
	var spans spanList
	done := 0
	for _, h := range textdiff.Hunks(c.old.lines, c.now.lines) {
		spans.add(textdiff.Same, c.old.join(textdiff.Range{Start: done, End: h.Start}))
		for _, s := range c.WordsIn(h) {
			spans.add(s.Op, s.Text)
		}
		done = h.End
	}
	spans.add(textdiff.Same, c.old.join(textdiff.Range{Start: done, End: len(c.old.lines)}))
	return spans.finish()
}

// WordsIn compares the lines of one hunk. Neighbouring changed units form one span.
func (c Comparison) WordsIn(lines textdiff.Hunk) []textdiff.Span {
	old := c.old.passage(textdiff.Range{Start: lines.Start, End: lines.End})
	now := c.now.passage(textdiff.Range{Start: lines.NewStart, End: lines.NewEnd})
	var spans spanList
	at, shift := 0, 0
	addKept := func(end int) {
		for ; at < end; at++ {
			spans.addSpace(old.units[at].gap, now.units[at+shift].gap)
			spans.addSpace(old.units[at].text, now.units[at+shift].text)
		}
	}
	for _, h := range old.changesTo(now) {
		addKept(h.Start)
		removed, added := old.units[h.Start:h.End], now.units[h.NewStart:h.NewEnd]
		// An edit starts at its first unit, so the space before that is compared by itself.
		// Words that only came or went then end with the space before the next.
		var oldGap, newGap string
		if h.Start < len(old.units) && h.NewStart < len(now.units) {
			oldGap, newGap = old.units[h.Start].gap, now.units[h.NewStart].gap
		}
		if oldGap != "" && newGap != "" {
			spans.addSpace(oldGap, newGap)
			old.units[h.Start].gap, now.units[h.NewStart].gap = "", ""
		}
		spans.add(textdiff.Removed, spell(removed))
		spans.add(textdiff.Added, spell(added))
		at, shift = h.End, h.NewEnd-h.End
	}
	addKept(len(old.units))
	return spans.finish()
}

// A spanList joins neighbouring text of one kind.
type spanList struct {
	spans []textdiff.Span
	op    textdiff.Op
	text  strings.Builder
}

func (l *spanList) add(op textdiff.Op, text string) {
	if text == "" {
		return
	}
	if op != l.op {
		l.finish()
	}
	l.op = op
	l.text.WriteString(text)
}

// addSpace adds two texts that differ at most in their space.
func (l *spanList) addSpace(old, now string) {
	isWrapping := strings.Contains(old+now, "\n") && old != "" && now != ""
	switch {
	case old == now:
		l.add(textdiff.Same, old)
	case isWrapping:
		l.add(textdiff.OldWrapping, old)
		l.add(textdiff.NewWrapping, now)
	default:
		l.add(textdiff.Removed, old)
		l.add(textdiff.Added, now)
	}
}

// finish ends the last span, and returns all.
func (l *spanList) finish() []textdiff.Span {
	if l.text.Len() > 0 {
		l.spans = append(l.spans, textdiff.Span{Op: l.op, Text: l.text.String()})
		l.text.Reset()
	}
	return l.spans
}
