// Package markdown shows two versions of a Markdown text as one page, with what
// was removed and added marked in the units by which prose merges.
//
// goldmark parses the text. All HTML is written here, from a fixed set of
// elements: HTML in the text is shown as its source, and never passed on.
package markdown

import (
	"html/template"
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/prose"
)

// A State says what happened to a passage.
type State string

// The states. Before and After come together, where one rendering could not show both versions truly.
const (
	Same       State = "same"
	Added      State = "added"
	Removed    State = "removed"
	Edited     State = "edited"
	Before     State = "before"
	After      State = "after"
	SourceOnly State = "source-only" // its source changed, and it looks the same
)

// A Passage is one outermost block, such as a paragraph, a list or a table.
type Passage struct {
	State State
	HTML  template.HTML
	// Line is where it starts in the new text, from 1, and Source is its text there.
	// A passage that is only in the old text has neither.
	Line   int
	Source string
}

// Options fit the HTML to the page that shows it.
type Options struct {
	// Text is applied to all text before it is escaped.
	Text func(string) string
	// Picture returns the address of a picture that the site itself holds, in the old version or the new.
	Picture func(source string, old bool) string
}

// Compare renders now, with its changes from old. It reports false for a text
// that would take too long to parse.
func Compare(old, now string, options Options) ([]Passage, bool) {
	if !isTame(old) || !isTame(now) {
		return nil, false
	}
	c := comparer{options: options, old: parseWhole(old), now: parseWhole(now)}
	oldBlocks, newBlocks := c.old.blocks(), c.now.blocks()
	done := 0
	for _, h := range textdiff.Hunks(keysOf(oldBlocks), keysOf(newBlocks)) {
		c.addNew(Same, newBlocks[done:h.NewStart])
		c.addChange(oldBlocks[h.Start:h.End], newBlocks[h.NewStart:h.NewEnd])
		done = h.NewEnd
	}
	c.addNew(Same, newBlocks[done:])
	return c.passages, true
}

// A comparer gathers the passages of two documents.
type comparer struct {
	options  Options
	old, now document
	passages []Passage
}

func keysOf(blocks []block) []string {
	keys := make([]string, len(blocks))
	for i, b := range blocks {
		keys[i] = b.text()
	}
	return keys
}

// addNew adds blocks of the new text, without marks.
func (c *comparer) addNew(state State, blocks []block) {
	for _, b := range blocks {
		c.passages = append(c.passages, Passage{State: state, HTML: c.now.html(b, c.options, false), Line: b.line, Source: b.source})
	}
}

// addChange adds some blocks that replace others. Either may be none.
// Blocks are paired first, so that words are compared within one paragraph.
func (c *comparer) addChange(old, now []block) {
	if i, j, found := likestPair(old, now); found {
		c.addChange(old[:i], now[:j])
		c.addEdit(old[i], now[j])
		c.addChange(old[i+1:], now[j+1:])
		return
	}
	if len(old) == len(now) {
		for i := range old {
			c.addEdit(old[i], now[i])
		}
		return
	}
	for _, b := range old {
		c.passages = append(c.passages, Passage{State: Removed, HTML: c.old.html(b, c.options, true)})
	}
	c.addNew(Added, now)
}

// addEdit parses the removed and the added words as one text, which puts each in
// its place. That could change what the markup around them means, so the result
// is used only if it reads as each version does once the other's words are left out.
func (c *comparer) addEdit(oldBlock, newBlock block) {
	spans := prose.Compare(oldBlock.text(), newBlock.text()).Words()
	old := parseSpans(spans, textdiff.Op.InOld, c.old)
	now := parseSpans(spans, textdiff.Op.InNew, c.now)
	oldReading, newReading := old.reading(textdiff.Added), now.reading(textdiff.Removed)
	if oldReading == newReading {
		c.addNew(SourceOnly, []block{newBlock})
		return
	}

	inBoth := func(op textdiff.Op) bool { return op != textdiff.OldWrapping }
	both := parseSpans(spans, inBoth, c.now, c.old)
	if both.reading(textdiff.Added) == oldReading && both.reading(textdiff.Removed) == newReading {
		c.addMarked(Edited, both, newBlock.line)
		return
	}
	for _, b := range old.blocks() {
		c.passages = append(c.passages, Passage{State: Before, HTML: old.html(b, c.options, true)})
	}
	c.addMarked(After, now, newBlock.line)
}

// addMarked adds the blocks of a marked document, which starts at line of the new text.
func (c *comparer) addMarked(state State, d document, line int) {
	for _, b := range d.blocks() {
		source := d.textWithout(textdiff.Removed, b.start, b.start+len(b.source))
		p := Passage{State: state, HTML: d.html(b, c.options, false)}
		if strings.TrimSpace(source) != "" {
			p.Line = line
			p.Source = source
		}
		c.passages = append(c.passages, p)
		line += strings.Count(source, "\n")
	}
}
