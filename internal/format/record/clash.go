package record

import (
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/record/charset"
)

// A Clash is the part of a text or a list that is in conflict. Its three texts
// are whole lines, and differ only where the sides clash: edits on those lines
// that did merge are in all of them.
type Clash struct {
	// Line is where it starts in the field's merged text, or its position in the list, from 1.
	Line               int
	Base, Ours, Theirs string
	// Items says that each line is an item of a list. Such a clash takes a side, but no new text.
	Items bool
}

// A mergedText is the merge of a text, in whole lines: the stretches that
// merged, and the clashes between them.
type mergedText []stretch

type stretch struct {
	texts   three[string] // all the same, unless it clashes
	clashes bool
}

// newMergedText widens the conflicts among regions, which may be of words, to whole lines.
func newMergedText(regions []textdiff.Region) mergedText {
	var b textBuilder
	for _, region := range regions {
		if region.Conflict {
			parts := three[[]string]{region.Base, region.Ours, region.Theirs}
			b.addConflict(each(parts, func(part []string) string { return strings.Join(part, "") }))
		} else {
			b.addMerged(strings.Join(region.Ours, ""))
		}
	}
	b.endClash()
	b.endMerged(b.merged.String())
	return b.done
}

// A textBuilder gathers either merged text or one clash at a time.
type textBuilder struct {
	done   mergedText
	merged strings.Builder
	clash  *three[*strings.Builder] // set until its last line ends
}

func (b *textBuilder) addMerged(text string) {
	if b.clash != nil {
		restOfLine, after, ends := strings.Cut(text, "\n")
		if ends {
			restOfLine += "\n"
		}
		b.extendClash(three[string]{restOfLine, restOfLine, restOfLine})
		text = after
	}
	b.merged.WriteString(text)
}

func (b *textBuilder) addConflict(texts three[string]) {
	if b.clash == nil {
		before := b.merged.String()
		lineStart := strings.LastIndexByte(before, '\n') + 1
		b.endMerged(before[:lineStart])
		b.clash = &three[*strings.Builder]{new(strings.Builder), new(strings.Builder), new(strings.Builder)}
		texts = each(texts, func(text string) string { return before[lineStart:] + text })
	}
	b.extendClash(texts)
}

// extendClash adds to the clash, and ends it once no version is in mid-line.
func (b *textBuilder) extendClash(texts three[string]) {
	linesEnded := true
	for _, side := range []Side{baseSide, Ours, Theirs} {
		version := b.clash.of(side)
		version.WriteString(texts.of(side))
		if version.Len() > 0 && !strings.HasSuffix(version.String(), "\n") {
			linesEnded = false
		}
	}
	if linesEnded {
		b.endClash()
	}
}

func (b *textBuilder) endClash() {
	if b.clash != nil {
		b.done = append(b.done, stretch{texts: each(*b.clash, (*strings.Builder).String), clashes: true})
		b.clash = nil
	}
}

func (b *textBuilder) endMerged(text string) {
	b.done = append(b.done, unclashing(text)...)
	b.merged.Reset()
}

// unclashing returns text as a merge without clashes.
func unclashing(text string) mergedText {
	return mergedText{{texts: three[string]{text, text, text}}}
}

// hasClashes reports whether the text conflicts.
func (t mergedText) hasClashes() bool {
	for _, s := range t {
		if s.clashes {
			return true
		}
	}
	return false
}

// taking returns the text with one side's lines at every clash.
func (t mergedText) taking(side Side) string {
	var text strings.Builder
	for _, s := range t {
		text.WriteString(s.texts.of(side))
	}
	return text.String()
}

// settle returns a field's text with the choices applied, and the clashes that
// no choice names. The text has Ours' lines at those.
func (r *conflictResolver) settle(field string, t mergedText) (text string, open []Clash) {
	var out strings.Builder
	line, number := 1, 0
	for _, s := range t {
		lines := s.texts.ours
		if s.clashes {
			number++
			choice, chosen := r.choiceFor(field, number)
			if !chosen {
				open = append(open, Clash{Line: line, Base: s.texts.base, Ours: s.texts.ours, Theirs: s.texts.theirs})
			}
			lines = s.chosenLines(choice)
		}
		out.WriteString(lines)
		line += strings.Count(lines, "\n")
	}
	return out.String(), open
}

func (s stretch) chosenLines(choice Choice) string {
	if choice.Value == nil {
		return s.texts.of(choice.Take)
	}
	text := literalText(*choice.Value)
	// New text must not run into the line that follows.
	endsLine := strings.HasSuffix(s.texts.ours, "\n") || strings.HasSuffix(s.texts.theirs, "\n")
	if endsLine && text != "" && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	return text
}

// literalText returns a literal as text, with the line ends that merges work in.
func literalText(literal Literal) string {
	text, _, _ := charset.Decode([]byte(literal.Value().String()))
	return text
}
