package review

import (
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
	Files          *filePair
	// Mode says what the file becomes, if that is not what it was.
	Mode string
	// Cut says that some of the change is left out. Full is where to see it all.
	Cut  bool
	Full string
}

type row struct {
	Label    string
	Old, New cell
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

func compare(d workspace.ChangeDiff, kept []workspace.Kept, full bool) comparison {
	c := comparison{HasOld: !d.Old.IsZero(), HasNew: !d.New.IsZero(), Mode: modeChange(d)}
	edits := d.Edits
	if !full && len(edits) > maxRows {
		edits = edits[:maxRows]
		c.Cut = true
	}
	for _, e := range edits {
		r := row{Label: fieldLabel(string(e.Field))}
		if record.IsProse(string(e.Field), orEmpty(e.Old)) {
			r.Old, r.New = sideBySide(e.Old, e.New, full)
		} else {
			r.Old, r.New = cellsOf(textdiff.Words(orEmpty(e.Old), orEmpty(e.New)), e.Old, e.New, full)
		}
		if i := slices.IndexFunc(kept, func(k workspace.Kept) bool { return k.Path == d.Path && k.Field == e.Field }); i >= 0 {
			r.Kept = true
			r.Live = kept[i].Live
		}
		// In a new or deleted file every word would be marked, and a kept field will not change.
		if !c.HasOld || !c.HasNew || r.Kept {
			r.Old, r.New = r.Old.plain(), r.New.plain()
		}
		c.Rows = append(c.Rows, r)
		c.Cut = c.Cut || r.Old.cut || r.New.cut
	}
	return c
}

func fieldLabel(field string) string {
	switch field {
	case "":
		return "(text)"
	case record.BodyField:
		return "(body)"
	}
	return field
}

// sideBySide marks what each of two values lacks in the other, in the units by which prose merges.
func sideBySide(old, now *string, full bool) (left, right cell) {
	return cellsOf(prose.Compare(orEmpty(old), orEmpty(now)).Words(), old, now, full)
}

// cellsOf shows the spans of a comparison of two values.
func cellsOf(spans []textdiff.Span, old, now *string, full bool) (left, right cell) {
	left.Absent, right.Absent = old == nil, now == nil
	for i, span := range spans {
		pieces := []piece{{Text: span.Text}}
		if span.Op != textdiff.Same {
			pieces = highlight(span)
		} else if !full {
			pieces = elideUnchanged(span.Text, i > 0, i < len(spans)-1)
		}
		if span.Op.InOld() {
			left.Pieces = append(left.Pieces, pieces...)
		}
		if span.Op.InNew() {
			right.Pieces = append(right.Pieces, pieces...)
		}
	}
	if full {
		return left, right
	}
	return left.truncated(maxText), right.truncated(maxText)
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
