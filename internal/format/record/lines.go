package record

import (
	"bytes"
	"strings"

	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/record/charset"
)

// asText decodes data, unless it is binary.
func asText(data []byte) (string, charset.Form, bool) {
	if i := bytes.IndexByte(data, 0); i >= 0 && data[0] < 0xfe { // only UTF-16 has zeros
		return "", charset.Form{}, false
	}
	text, form, ok := charset.Decode(data)
	return text, form, ok && !strings.Contains(text, "\x00")
}

func mergeForms(forms three[charset.Form]) charset.Form {
	return charset.Form{
		Encoding: pick(each(forms, func(f charset.Form) charset.Encoding { return f.Encoding })),
		LineEnd:  pick(each(forms, func(f charset.Form) string { return f.LineEnd })),
		Unended:  pick(each(forms, func(f charset.Form) bool { return f.Unended })),
	}
}

func anyMixed(texts three[string]) bool { return each(texts, charset.Mixed) != three[bool]{} }

func mergeFileLines(s Sides, r *referee) ([]byte, bool) {
	base, baseForm, okBase := asText(s.Base)
	ours, ourForm, okOurs := asText(s.Ours)
	theirs, theirForm, okTheirs := asText(s.Theirs)
	if !okBase || !okOurs || !okTheirs {
		return nil, false
	}
	texts := three[string]{base, ours, theirs}
	if anyMixed(texts) {
		texts = three[string]{baseForm.Unfold(base), ourForm.Unfold(ours), theirForm.Unfold(theirs)}
	}
	text, ok := r.mergeLines("", texts)
	return mergeForms(three[charset.Form]{baseForm, ourForm, theirForm}).Encode(text), ok
}

// mergeLines merges the text of a field by line, and reports false if lines conflict.
func (r *referee) mergeLines(field string, texts three[string]) (string, bool) {
	if !clash(texts) {
		return pick(texts), true
	}
	choice, _ := r.choice(field)
	var out strings.Builder
	for _, region := range lineRegions(texts) {
		if region.Conflict && !r.byHunk {
			return "", false
		}
		for _, line := range (three[[]string]{ours: region.Ours, theirs: region.Theirs}).of(choice.Take) {
			out.WriteString(line)
		}
	}
	return out.String(), true
}

func lineRegions(texts three[string]) []textdiff.Region {
	lines := each(texts, textdiff.SplitLines)
	return textdiff.Merge(lines.base, lines.ours, lines.theirs)
}
