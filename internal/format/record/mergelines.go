package record

import (
	"bytes"
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/record/charset"
)

// asText decodes data, unless it is binary.
func asText(data []byte) (string, charset.Form, bool) {
	// Only UTF-16, whose byte-order mark starts with FE or FF, has zero bytes.
	if bytes.IndexByte(data, 0) >= 0 && data[0] < 0xfe {
		return "", charset.Form{}, false
	}
	text, form, ok := charset.Decode(data)
	return text, form, ok && !strings.Contains(text, "\x00")
}

// mergeForms keeps each side's change to the encoding or the line ends.
func mergeForms(forms three[charset.Form]) charset.Form {
	return charset.Form{
		Encoding: pickChanged(each(forms, func(f charset.Form) charset.Encoding { return f.Encoding })),
		LineEnd:  pickChanged(each(forms, func(f charset.Form) string { return f.LineEnd })),
		Unended:  pickChanged(each(forms, func(f charset.Form) bool { return f.Unended })),
	}
}

// anyMixed reports whether a version has two kinds of line end.
func anyMixed(texts three[string]) bool {
	return charset.Mixed(texts.base) || charset.Mixed(texts.ours) || charset.Mixed(texts.theirs)
}

// A textMerge merges the text of a field, and reports false if it conflicts.
type textMerge func(field string, texts three[string]) (string, bool)

// mergeFileText merges a whole file as text. It reports false if it conflicts or is binary.
func mergeFileText(s Sides, mergeText textMerge) ([]byte, bool) {
	base, baseForm, okBase := asText(s.Base)
	ours, ourForm, okOurs := asText(s.Ours)
	theirs, theirForm, okTheirs := asText(s.Theirs)
	if !okBase || !okOurs || !okTheirs {
		return nil, false
	}
	texts := three[string]{base, ours, theirs}
	if anyMixed(texts) {
		texts = three[string]{baseForm.RestoreCRLF(base), ourForm.RestoreCRLF(ours), theirForm.RestoreCRLF(theirs)}
	}
	text, ok := mergeText("", texts)
	form := mergeForms(three[charset.Form]{baseForm, ourForm, theirForm})
	return form.Encode(text), ok
}

// mergeProse is the textMerge for what people write: a body, a page without front
// matter, or the value of a string. It merges by line. Source text goes straight
// to mergeLines, so a finer rule for prose belongs here.
func (r *conflictResolver) mergeProse(field string, texts three[string]) (string, bool) {
	return r.mergeLines(field, texts)
}

// mergeLines is the textMerge that goes by line.
func (r *conflictResolver) mergeLines(field string, texts three[string]) (string, bool) {
	if !allDiffer(texts) {
		return pickChanged(texts), true
	}
	choice, _ := r.choiceFor(field)
	var out strings.Builder
	for _, region := range lineRegions(texts) {
		if region.Conflict && !r.byHunk {
			return "", false
		}
		// Where a region merged, both sides hold the result.
		lines := three[[]string]{ours: region.Ours, theirs: region.Theirs}
		for _, line := range lines.of(choice.Take) {
			out.WriteString(line)
		}
	}
	return out.String(), true
}

func lineRegions(texts three[string]) []textdiff.Region {
	lines := each(texts, textdiff.SplitLines)
	return textdiff.Merge(lines.base, lines.ours, lines.theirs)
}
