package prose

import (
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
)

// A unit is the least that a merge takes from one side.
type unit struct {
	gap    string // the space before it, which may hold a soft line break
	text   string
	kind   unitKind
	weight uint8 // how much it keeps two edits apart
}

type unitKind uint8

const (
	inline     unitKind = iota // a word, a sign, a link or a tag
	linePrefix                 // what marks a block as a heading, a quote or a list item
	code                       // a whole line
	blockEnd                   // its text is the line end, with any space before that
	hardBreak                  // a line end within a paragraph that readers see
	blank                      // a whole line
)

const (
	wordWeight = 4
	// Unicode's rules cut Thai and its like into letters, of which a word has several.
	letterWeight = 1
	// margin is how much unchanged text must lie between different edits.
	margin = 2 * wordWeight
)

// key returns what is compared: the text, apart from how it is wrapped.
func (u unit) key() string {
	switch u.kind {
	case blockEnd:
		return "\n"
	case hardBreak:
		return "  \n"
	case blank:
		return "\n" + strings.TrimSpace(u.text) + "\n"
	case inline:
		if strings.Contains(u.text, "\n") {
			return strings.Join(strings.Fields(u.text), " ")
		}
	}
	return u.text
}

func (u unit) endsBlock() bool { return u.kind == blockEnd || u.kind == blank }

func (u unit) endsSentence() bool { return u.kind == inline && isFullStop(u.text) }

func isFullStop(sign string) bool {
	switch sign {
	case ".", "!", "?", "。", "！", "？", "।", "؟":
		return true
	}
	return false
}

// A passage is some lines of a text, cut into units.
type passage struct {
	units []unit
	keys  []string
}

// spell returns the text of some units.
func spell(units []unit) string {
	var out strings.Builder
	for _, u := range units {
		out.WriteString(u.gap)
		out.WriteString(u.text)
	}
	return out.String()
}

// passage cuts some lines into units, which spell them exactly.
func (t text) passage(r textdiff.Range) passage {
	var size int
	for _, line := range r.Of(t.lines) {
		size += strings.Count(line, " ") + 2
	}
	units := make([]unit, 0, size+size/4)
	for i := r.Start; i < r.End; {
		end := i + 1
		switch t.roles[i].kind {
		case blankLine:
			units = append(units, unit{text: t.lines[i], kind: blank})
		case codeLine:
			units = append(units, unit{text: t.lines[i], kind: code, weight: wordWeight})
		default:
			for end < r.End && t.softBreakBefore(end) {
				end++
			}
			units = t.appendParagraph(units, textdiff.Range{Start: i, End: end})
		}
		i = end
	}
	keys := make([]string, len(units))
	for i, u := range units {
		keys[i] = u.key()
	}
	return passage{units, keys}
}

func (t text) continues(i int) bool { return i < len(t.roles) && t.roles[i].kind == continuation }

// softBreakBefore reports whether only wrapping parts line i from the one above.
func (t text) softBreakBefore(i int) bool {
	if !t.continues(i) {
		return false
	}
	above := strings.TrimRight(t.lines[i-1], "\r\n")
	return !strings.HasSuffix(above, "  ") && !strings.HasSuffix(above, `\`)
}

// appendParagraph adds the units of lines that have only soft breaks between them.
func (t text) appendParagraph(units []unit, r textdiff.Range) []unit {
	source := t.join(r)
	prefix := t.roles[r.Start].prefix
	if prefix > 0 {
		units = append(units, unit{text: source[:prefix], kind: linePrefix})
	}
	words := strings.TrimRight(source[prefix:], " \t\r\n")
	units = appendInline(units, words)
	end := unit{text: source[prefix+len(words):], kind: blockEnd}
	switch {
	case !t.continues(r.End):
		end.weight = wordWeight
	case !t.softBreakBefore(r.End):
		end.kind = hardBreak
	}
	return append(units, end)
}

// changesTo returns the edits that make another passage of p. An insertion or a
// deletion that could lie at several places lies where it is whole blocks, or else
// whole sentences, so that an edit beside it stays in its own sentence.
func (p passage) changesTo(other passage) []textdiff.Hunk {
	hunks := textdiff.Hunks(p.keys, other.keys)
	for i, h := range hunks {
		up, down := textdiff.Slack(hunks, i, p.keys, other.keys)
		units := p.units
		start, end := h.Start, h.End
		if h.Start == h.End {
			units = other.units
			start, end = h.NewStart, h.NewEnd
		}
		best, bestFit := 0, -1
		for by := -up; by <= down; by++ {
			if fit := cutFit(units, start+by) + cutFit(units, end+by); fit >= bestFit {
				best, bestFit = by, fit
			}
		}
		hunks[i] = h.Moved(best)
	}
	return hunks
}

// cutFit rates the place before unit i as the edge of an edit.
func cutFit(units []unit, i int) int {
	switch {
	case i == 0 || units[i-1].endsBlock() || units[i-1].kind == code:
		return 2
	case units[i-1].endsSentence() || units[i-1].kind == linePrefix:
		return 1
	}
	return 0
}
