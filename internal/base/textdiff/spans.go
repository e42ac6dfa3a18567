// Package textdiff compares and merges text by line and by word, in time that
// grows about linearly with its length.
package textdiff

import (
	"slices"
	"strings"
	"unicode"
)

// An Op says what happened to a span of text.
type Op uint8

// The ops. Where text was replaced, Removed comes before Added.
const (
	Same Op = iota
	Removed
	Added
	// OldWrapping and NewWrapping are the space between two words, where a line break came or went.
	OldWrapping
	NewWrapping
)

// InOld reports whether spans of this kind are part of the old text.
func (op Op) InOld() bool { return op != Added && op != NewWrapping }

// InNew reports whether spans of this kind are part of the new text.
func (op Op) InNew() bool { return op != Removed && op != OldWrapping }

// A Span is a run of text that is all the same, removed or added.
type Span struct {
	Op   Op
	Text string
}

// Lines compares two texts by line. A span may hold several lines.
func Lines(old, new string) []Span {
	a, b := SplitLines(old), SplitLines(new)
	return spans(a, b, Hunks(a, b))
}

// Words compares two texts by word. Neighbouring changed words form one span.
func Words(old, new string) []Span {
	a, b := splitWords(old), splitWords(new)
	var hunks []Hunk
	for _, h := range Hunks(a, b) {
		last := len(hunks) - 1
		oneSpaceApart := last >= 0 && h.Start == hunks[last].End+1 && a[h.Start-1] == " "
		if oneSpaceApart {
			hunks[last].End, hunks[last].NewEnd = h.End, h.NewEnd
			continue
		}
		hunks = append(hunks, h)
	}
	return spans(a, b, hunks)
}

// SplitLines returns the lines of text, each with its line end.
func SplitLines(text string) []string { return slices.Collect(strings.Lines(text)) }

// spans spells out the hunks that turn a into b.
func spans(a, b []string, hunks []Hunk) []Span {
	var out []Span
	add := func(op Op, parts []string) {
		if len(parts) > 0 {
			out = append(out, Span{op, strings.Join(parts, "")})
		}
	}
	at := 0
	for _, h := range hunks {
		add(Same, a[at:h.Start])
		add(Removed, a[h.Start:h.End])
		add(Added, b[h.NewStart:h.NewEnd])
		at = h.End
	}
	add(Same, a[at:])
	return out
}

// splitWords cuts text into words and the single characters between them.
func splitWords(text string) []string {
	var words []string
	start, inWord := 0, false
	for i, r := range text {
		letter := isLetter(r)
		continuesWord := letter && inWord
		if i > 0 && !continuesWord {
			words = append(words, text[start:i])
			start = i
		}
		inWord = letter
	}
	if text != "" {
		words = append(words, text[start:])
	}
	return words
}

// isLetter reports whether r can be part of a longer word. In scripts that put no
// spaces between words, each character counts as a word of its own.
func isLetter(r rune) bool {
	if r > unicode.MaxLatin1 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana) {
		return false
	}
	return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r)
}
