package record

import (
	"bytes"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/textdiff"
	"github.com/stet-content/stet/internal/format/prose"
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
		Strays:   pickChanged(each(forms, func(f charset.Form) string { return f.Strays })),
		Unended:  pickChanged(each(forms, func(f charset.Form) bool { return f.Unended })),
	}
}

// anyMixed reports whether a version has two kinds of line end.
func anyMixed(texts three[string]) bool {
	return charset.Mixed(texts.base) || charset.Mixed(texts.ours) || charset.Mixed(texts.theirs)
}

// A textMerge merges three versions of a text.
type textMerge func(texts three[string]) mergedText

// A mergedFile is a whole file that was merged as text.
type mergedFile struct {
	mergedText
	form charset.Form
}

func (f mergedFile) bytesTaking(side Side) []byte { return f.form.Encode(f.taking(side)) }

// mergeFileText merges a whole file as text. It reports false if it is binary.
func mergeFileText(s Sides, mergeText textMerge) (mergedFile, bool) {
	base, baseForm, okBase := asText(s.Base)
	ours, ourForm, okOurs := asText(s.Ours)
	theirs, theirForm, okTheirs := asText(s.Theirs)
	if !okBase || !okOurs || !okTheirs {
		return mergedFile{}, false
	}
	texts := three[string]{base, ours, theirs}
	if anyMixed(texts) {
		texts = three[string]{baseForm.RestoreCRLF(base), ourForm.RestoreCRLF(ours), theirForm.RestoreCRLF(theirs)}
	}
	form := mergeForms(three[charset.Form]{baseForm, ourForm, theirForm})
	return mergedFile{mergeText(texts), form}, true
}

// textMergeFor returns the merge for the body of a file, or for all of one that has no fields.
func textMergeFor(path content.Path) textMerge {
	if format, _ := FormatOf(path); format.HasBody() && format != FormatHTML {
		return mergeProse
	}
	return mergeLines
}

// mergeProse is the textMerge for what people write. It goes by word where lines conflict.
func mergeProse(texts three[string]) mergedText {
	if !allDiffer(texts) {
		return unclashing(pickChanged(texts))
	}
	return newMergedText(prose.Merge(texts.base, texts.ours, texts.theirs))
}

// mergeLines is the textMerge that goes by line.
func mergeLines(texts three[string]) mergedText {
	if !allDiffer(texts) {
		return unclashing(pickChanged(texts))
	}
	return newMergedText(lineRegions(texts))
}

func lineRegions(texts three[string]) []textdiff.Region {
	lines := each(texts, textdiff.SplitLines)
	return textdiff.Merge(lines.base, lines.ours, lines.theirs)
}
