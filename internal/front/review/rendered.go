package review

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/front/markdown"
	"github.com/stet-content/stet/workspace"
)

// maxRendered is how many bytes of HTML a change shows of one text, on a page of many changes.
const maxRendered = 12_000

// A run is some passages in a row. A folded one is unchanged, and far from any change.
type run struct {
	Folded   bool
	Passages []passage
}

type passage struct {
	markdown.Passage
	// Label says in words what the colour beside it says.
	Label string
	Spot  *spot // nil for one that is not in the new text
}

var passageLabels = map[markdown.State]string{
	markdown.Added:      "Added",
	markdown.Removed:    "Removed",
	markdown.Before:     "Before",
	markdown.After:      "After",
	markdown.SourceOnly: "Changed only in its source",
}

// isMarkdown reports whether an edit is to a record's Markdown body, or to a file that is all Markdown.
func isMarkdown(path workspace.Path, e workspace.FieldEdit) bool {
	format, _ := record.FormatOf(path)
	if format != record.FormatMarkdown && format != record.FormatMDX {
		return false
	}
	hasFrontMatter := func(text *string) bool {
		return slices.ContainsFunc([]string{"---", "+++", "{"}, func(fence string) bool { return strings.HasPrefix(orEmpty(text), fence) })
	}
	if e.Field == "" {
		return !hasFrontMatter(e.Old) && !hasFrontMatter(e.New)
	}
	return e.Field == record.BodyField
}

// renderMarkdown gives a row its rendered text, unless that would be slow. It reports whether some is left out.
func (r *row) renderMarkdown(e workspace.FieldEdit, view view, labelled bool) (cut bool) {
	options := markdown.Options{Text: func(text string) string { return visible(text) }, Picture: view.picture}
	all, _ := markdown.Compare(orEmpty(e.Old), orEmpty(e.New), options)
	isChange := func(i int) bool { return i >= 0 && i < len(all) && all[i].State != markdown.Same }
	if !slices.ContainsFunc(all, func(p markdown.Passage) bool { return p.State != markdown.Same }) {
		return false // only blank lines differ, which the source shows
	}
	size := 0
	for i, p := range all {
		folded := !view.full && !isChange(i-1) && !isChange(i) && !isChange(i+1)
		if !folded {
			size += len(p.HTML)
		}
		if !view.full && size > maxRendered && i > 0 {
			return true
		}
		shown := passage{Passage: p}
		if labelled {
			shown.Label = passageLabels[p.State]
		}
		if p.Line > 0 {
			shown.Spot = &spot{ID: fmt.Sprintf("%s-line-%d", r.Spot.ID, p.Line), Field: e.Field, Line: p.Line, Source: p.Source}
		}
		if len(r.Runs) == 0 || r.Runs[len(r.Runs)-1].Folded != folded {
			r.Runs = append(r.Runs, run{Folded: folded})
		}
		last := &r.Runs[len(r.Runs)-1]
		last.Passages = append(last.Passages, shown)
	}
	return false
}
