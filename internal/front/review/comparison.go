package review

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/prose"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/workspace"
)

// A page of many changes shows this much of each. A change by itself is shown in full.
const (
	maxRows      = 40
	maxText      = 4000 // bytes of one value
	contextBytes = 160  // bytes kept around an edit
)

// A comparison is two versions of a file, field by field.
type comparison struct {
	Before, After  string // the columns' headings
	HasOld, HasNew bool
	Rows           []row
	// Text is the Markdown, if it is shown rendered. It is not among the Rows.
	Text  *row
	Files *filePair
	// Mode says what the file becomes, if that is not what it was.
	Mode string
	// Cut says that some of the change is left out. Full is where to see it all.
	Cut  bool
	Full string
}

// Empty reports whether there is nothing to show.
func (c comparison) Empty() bool { return len(c.rows()) == 0 && c.Files == nil }

// Source returns the comparison of the Markdown's source alone.
func (c comparison) Source() comparison {
	c.Rows = []row{*c.Text}
	c.Cut = c.Text.Old.cut || c.Text.New.cut
	return c
}

func (c comparison) rows() []row {
	if c.Text == nil {
		return c.Rows
	}
	return append(slices.Clip(c.Rows), *c.Text)
}

// A view says how a comparison is shown.
type view struct {
	// id starts the ids of its parts.
	id   string
	full bool
	// picture returns the address of a picture in its Markdown.
	picture func(source string, old bool) string
}

type row struct {
	Label    string
	Spot     *spot
	Old, New cell
	// Inline has both in one, for a narrow screen.
	Inline cell
	// Runs are the rendered text.
	Runs []run
	// Kept says that publishing leaves this field as Live.
	Kept bool
	Live string
}

// A cell is one side's value.
type cell struct {
	Absent bool
	Pieces []piece
	cut    bool
}

// A piece is text that was removed, added or neither, or a gap where text is left out.
type piece struct {
	Text                string
	Removed, Added, Gap bool
}

func compare(d workspace.ChangeDiff, kept []workspace.Kept, view view) comparison {
	c := comparison{HasOld: !d.Old.IsZero(), HasNew: !d.New.IsZero(), Mode: modeChange(d)}
	edits := d.Edits
	if !view.full && len(edits) > maxRows {
		edits = edits[:maxRows]
		c.Cut = true
	}
	for n, e := range edits {
		r := newRow(e, view.full)
		r.Spot = &spot{ID: fmt.Sprintf("%s-field-%d", view.id, n+1), Field: e.Field, Source: orEmpty(e.New)}
		if i := slices.IndexFunc(kept, func(k workspace.Kept) bool { return k.Path == d.Path && k.Field == e.Field }); i >= 0 {
			r.Kept = true
			r.Live = kept[i].Live
		}
		// In a new or deleted file every word would be marked, and a kept field will not change.
		if !c.HasOld || !c.HasNew || r.Kept {
			r.Old, r.New = r.Old.plain(), r.New.plain()
			r.Inline = r.New
		}
		if c.Text == nil && isMarkdown(d.Path, e) {
			cut := r.renderMarkdown(e, view, c.HasOld && c.HasNew)
			c.Cut = c.Cut || cut
		}
		if r.Runs != nil {
			c.Text = &r
			continue
		}
		c.Rows = append(c.Rows, r)
		c.Cut = c.Cut || r.Old.cut || r.New.cut
	}
	return c
}

func newRow(e workspace.FieldEdit, full bool) row {
	var spans []textdiff.Span
	if record.IsProse(string(e.Field), orEmpty(e.Old)) {
		spans = prose.Compare(orEmpty(e.Old), orEmpty(e.New)).Words()
	} else {
		spans = textdiff.Words(orEmpty(e.Old), orEmpty(e.New))
	}
	r := row{Label: fieldLabel(string(e.Field))}
	r.Old, r.New = cellsOf(spans, e.Old, e.New, full)
	r.Inline = cellOf(spans, func(op textdiff.Op) bool { return op != textdiff.OldWrapping }, full)
	if !full {
		r.Inline = r.Inline.truncated(2 * maxText)
	}
	return r
}

func fieldLabel(field string) string {
	switch field {
	case "":
		return "the file"
	case record.BodyField:
		return "the text"
	}
	return field
}

// sideBySide marks what each of two values lacks in the other, in the units by which prose merges.
func sideBySide(old, now *string, full bool) (left, right cell) {
	return cellsOf(prose.Compare(orEmpty(old), orEmpty(now)).Words(), old, now, full)
}

// cellsOf shows the spans of a comparison of two values.
func cellsOf(spans []textdiff.Span, old, now *string, full bool) (left, right cell) {
	left = cellOf(spans, textdiff.Op.InOld, full)
	right = cellOf(spans, textdiff.Op.InNew, full)
	left.Absent, right.Absent = old == nil, now == nil
	if full {
		return left, right
	}
	return left.truncated(maxText), right.truncated(maxText)
}

// cellOf shows the spans that include admits.
func cellOf(spans []textdiff.Span, include func(textdiff.Op) bool, full bool) (c cell) {
	for i, span := range spans {
		switch {
		case !include(span.Op):
		case span.Op != textdiff.Same:
			c.Pieces = append(c.Pieces, highlight(span)...)
		case full:
			c.Pieces = append(c.Pieces, piece{Text: span.Text})
		default:
			c.Pieces = append(c.Pieces, elideUnchanged(span.Text, i > 0, i < len(spans)-1)...)
		}
	}
	return c
}

// highlight marks added or removed words, but not the space before them.
func highlight(span textdiff.Span) []piece {
	words := piece{Text: span.Text, Removed: span.Op == textdiff.Removed, Added: span.Op == textdiff.Added}
	if rest, spaced := strings.CutPrefix(span.Text, " "); spaced && strings.TrimSpace(rest) != "" {
		words.Text = rest
		return []piece{{Text: " "}, words}
	}
	return []piece{words}
}

// elideUnchanged shortens unchanged text to the parts that are near the edits before and after it.
func elideUnchanged(text string, editBefore, editAfter bool) []piece {
	if len(text) < 4*contextBytes {
		return []piece{{Text: text}}
	}
	var head, tail string
	if editBefore || !editAfter {
		head = prefixOf(text, contextBytes)
	}
	if editAfter {
		tail = text[len(prefixOf(text, len(text)-contextBytes)):]
	}
	return []piece{{Text: head}, {Gap: true}, {Text: tail}}
}

// prefixOf returns at most size bytes of text, ending between words if it can.
func prefixOf(text string, size int) string {
	const longestWord = 24
	if len(text) <= size {
		return text
	}
	if space := strings.LastIndexAny(text[:size], " \n"); space >= 0 && size-space < longestWord {
		return text[:space]
	}
	for size > 0 && !utf8.RuneStart(text[size]) {
		size--
	}
	return text[:size]
}

// truncated cuts a cell to size bytes, and marks the cut.
func (c cell) truncated(size int) cell {
	for i, p := range c.Pieces {
		if len(p.Text) > size {
			p.Text = prefixOf(p.Text, size)
			return cell{Pieces: append(c.Pieces[:i:i], p, piece{Gap: true}), cut: true}
		}
		size -= len(p.Text)
	}
	return c
}

// plain removes the highlights.
func (c cell) plain() cell {
	for i := range c.Pieces {
		c.Pieces[i].Removed, c.Pieces[i].Added = false, false
	}
	return c
}

func shortened(text string) string {
	if len(text) <= 2*contextBytes {
		return text
	}
	return prefixOf(text, 2*contextBytes) + " …"
}

func orEmpty(text *string) string {
	if text == nil {
		return ""
	}
	return *text
}
