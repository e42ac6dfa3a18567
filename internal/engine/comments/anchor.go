package comments

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/discussion"
	"github.com/stet-content/stet/internal/store/draft"
)

// A file is one version of a draft's content.
type file struct {
	path content.Path
	data []byte
	// parsed is nil for an asset, and for a record that does not parse.
	parsed *record.Record
}

func readFile(w *txn.Workspace, placed draft.Placed) (file, error) {
	if placed.IsZero() {
		return file{}, nil
	}
	if !placed.Mode.IsFile() || w.Work.Size(placed.File) > w.Work.Limits.Record {
		return file{}, problem.New(problem.Usage, "it has no text or fields to point at").At(placed.Path).Try("comment on it as a whole")
	}
	f := file{path: placed.Path, data: w.Work.Data(placed.File)}
	if w.Live.Policy.Names.HasFields(f.path, f.data) {
		f.parsed, _ = record.Parse(f.path, f.data, w.Work.Limits) // its text can still be pointed at
	}
	return f, nil
}

// value returns a field's value, or nil if the file lacks it. The field "" is the file's text.
func (f file) value(name string) *record.Value {
	if name == "" {
		return &record.Value{Kind: record.String, Text: string(f.data)}
	}
	field, err := record.ParseField(name)
	switch {
	case err != nil || f.parsed == nil:
		return nil
	case field.IsBody():
		return &record.Value{Kind: record.String, Text: f.parsed.Body}
	}
	return f.parsed.Root.At(field)
}

// locate checks a new comment's anchor against the draft, and returns it with its field, line and quote filled in.
func locate(w *txn.Workspace, d *draft.Draft, c discussion.Comment) (discussion.Anchor, error) {
	a := c.Anchor
	if a == (discussion.Anchor{}) {
		return a, nil
	}
	now, err := readFile(w, cmp.Or(d.Work, d.Base))
	if err != nil {
		return a, err
	}
	if a.Field, err = fieldName(w, now, a.Field); err != nil {
		return a, err
	}
	value := now.value(a.Field)
	if a.Line != 0 || a.Quote != "" {
		if value == nil || value.Kind != record.String || !utf8.ValidString(value.Text) {
			return a, problem.New(problem.Usage, "there is no text to find a passage in").At(d.Path()).In(a.Field, 0).
				Try("name a field that holds text, or leave out the line and the quote")
		}
		return locatePassage(d.Path(), value.Text, a)
	}
	if value != nil || c.Suggestion != nil {
		return a, nil
	}
	// The draft may have removed the field.
	if before, err := readFile(w, d.Base); err == nil && before.value(a.Field) != nil {
		return a, nil
	}
	return a, problem.New(problem.NotFound, "it has no such field").At(d.Path()).In(a.Field, 0).
		Try("to see its fields, run: %s", problem.Stet("show", "-w", w.Name(), d.Path()))
}

// fieldName returns a field's name as diffs write it. Without a name it is a page's body, or else the file's text.
func fieldName(w *txn.Workspace, f file, name string) (string, error) {
	hasBody := w.Live.Policy.Names.HasBody(f.path)
	if name == "" || name == record.BodyField {
		switch {
		case hasBody && f.parsed != nil:
			return record.BodyField, nil
		case hasBody || name == "":
			return "", nil
		}
		return "", problem.New(problem.NotFound, "it has no body").At(f.path).Try("name one of its fields")
	}
	if !w.Live.Policy.Names.HasFields(f.path, f.data) {
		return "", lookup.NoFields(w.Live.Policy.Names, f.path)
	}
	field, err := record.ParseField(name)
	if err != nil {
		return "", err
	}
	// Many tools call it that, and to suggest a new field of that name is surely a slip.
	if name == "body" && hasBody && f.value(name) == nil {
		return record.BodyField, nil
	}
	return field.String(), nil
}

// locatePassage completes an anchor in text. A line alone stands for the paragraph that holds it.
func locatePassage(path content.Path, text string, a discussion.Anchor) (discussion.Anchor, error) {
	if a.Quote == "" {
		first, paragraph := paragraphAt(text, a.Line)
		if paragraph == "" {
			return a, problem.New(problem.NotFound, "its text has no paragraph at line %d", a.Line).At(path).In(a.Field, 0).
				Try("count from the first line of the field's text, or quote the passage")
		}
		a.Line, a.Quote = first, paragraph
		return a, nil
	}
	if count := strings.Count(text, a.Quote); count > 1 && a.Line == 0 {
		return a, problem.New(problem.Usage, "%.80q occurs %d times", a.Quote, count).At(path).In(a.Field, 0).
			Try("quote more of it, or give its line too")
	}
	start := passageStart(text, a)
	if start < 0 {
		return a, problem.New(problem.NotFound, "its text does not have %.80q", a.Quote).At(path).In(a.Field, 0).
			Try("quote it exactly as the draft now has it")
	}
	a.Line = 1 + strings.Count(text[:start], "\n")
	return a, nil
}

// paragraphAt returns the run of lines that are not blank around a line, and the number of its first.
func paragraphAt(text string, line int) (first int, paragraph string) {
	lines := strings.Split(text, "\n")
	hasText := func(n int) bool { return 1 <= n && n <= len(lines) && strings.TrimSpace(lines[n-1]) != "" }
	// Front matter is often followed by a blank line, which nobody means by line 1.
	start := 1 + slices.IndexFunc(lines, func(l string) bool { return strings.TrimSpace(l) != "" })
	line = max(line, start)
	if !hasText(line) {
		return 0, ""
	}
	first, last := line, line
	for hasText(first - 1) {
		first--
	}
	for hasText(last + 1) {
		last++
	}
	return first, strings.TrimSuffix(strings.Join(lines[first-1:last], "\n"), "\r")
}

// passageStart returns the offset of the anchor's quote, or -1. It is the first from the
// anchor's line on or, if lines above it have gone, the only one that there is.
func passageStart(text string, a discussion.Anchor) int {
	from, number := 0, 1
	for line := range strings.Lines(text) {
		if number >= a.Line {
			break
		}
		from += len(line)
		number++
	}
	if i := strings.Index(text[from:], a.Quote); i >= 0 {
		return from + i
	}
	if strings.Count(text, a.Quote) == 1 {
		return strings.Index(text, a.Quote)
	}
	return -1
}
