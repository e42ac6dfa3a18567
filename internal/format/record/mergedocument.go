package record

import (
	"bytes"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

func openSides(path content.Path, s Sides, limits content.Limits) (docs three[document], ok bool) {
	var errs three[error]
	docs.base, errs.base = openDocument(path, s.Base, limits)
	docs.ours, errs.ours = openDocument(path, s.Ours, limits)
	docs.theirs, errs.theirs = openDocument(path, s.Theirs, limits)
	if errs != (three[error]{}) {
		return docs, false
	}
	if anyMixed(each(docs, func(d document) string { return d.text })) {
		docs = each(docs, unfolded)
	}
	return docs, true
}

// unfolded returns d with its CRLF line ends in its text.
func unfolded(d document) document {
	f := *d.file
	if f.text = f.form.Unfold(f.text); f.text == d.text || f.parse() != nil {
		return d
	}
	if again, err := f.layOut(); err == nil {
		return again
	}
	return d
}

// mergeDocuments merges by field. It reports false if the roots conflict, or
// if the result does not read back as what was intended.
func mergeDocuments(s Sides, docs three[document], r *referee) ([]byte, bool) {
	f := *docs.ours.file
	f.form = mergeForms(each(docs, func(d document) charset.Form { return d.form }))
	f.open = pick(each(docs, func(d document) string { return d.open }))
	f.close = pick(each(docs, func(d document) string { return d.close }))

	roots := each(docs, rootVersion)
	m := merger{referee: r, encoding: f.form.Encoding}
	merged := document{&f, m.entry(spot{holder: roots.ours}, roots)}
	if m.rootsConflict || rebindsAlias(merged, docs) {
		return nil, false
	}
	f.body = mergeBody(docs, r)
	if len(r.conflicts) == 0 {
		if data, ok := sameByLine(s, merged); ok {
			return data, true
		}
	}
	data, err := merged.verified()
	return data, err == nil
}

// sameByLine returns the merge by line, if it differs from the merge by field
// only in comments and spacing. It then has them in the better places: a tree
// must give each comment to one entry, and an insertion can split a run of them.
func sameByLine(s Sides, merged document) ([]byte, bool) {
	data, ok := mergeFileLines(s, &referee{})
	if !ok || bytes.Equal(data, merged.bytes()) {
		return nil, false
	}
	d, err := openDocument(merged.path, data, merged.limits)
	return data, err == nil && d.record.Body == merged.bodyText() && slices.Equal(outline(d.root), outline(merged.root))
}

// outline lists what each entry under root says, in order.
func outline(root *syntax.Entry) (entries []outlined) {
	root.Walk(func(e *syntax.Entry) {
		o := outlined{key: e.Key, props: strings.TrimSpace(e.Node.Props), isMap: e.Node.IsMap, size: len(e.Node.Entries)}
		if !e.Node.IsCollection() {
			o.value = string(written(e.Node).appendCanonical(nil))
		}
		entries = append(entries, o)
	})
	return entries
}

type outlined struct {
	key, props, value string
	isMap             bool
	size              int
}

func mergeBody(docs three[document], r *referee) string {
	bodies := each(docs, func(d document) string { return d.body })
	if body, ok := r.mergeLines(BodyField, bodies); ok {
		return body
	}
	values := each(docs, func(d document) *Value { return d.bodyValue() })
	at := lineAt(docs.ours.text, len(docs.ours.text)-len(bodies.ours))
	choice := r.decide(Conflict{BodyField, at, values.base, values.ours, values.theirs})
	if choice.Value != nil {
		text, _, _ := charset.Decode([]byte(choice.Value.Value().String()))
		return text
	}
	return bodies.of(choice.Take)
}

// rebindsAlias reports whether the sides gave one anchor name to different
// values, so that an alias could come to mean the other side's.
func rebindsAlias(merged document, docs three[document]) bool {
	names := anchors(merged.root)
	if len(names) == 0 {
		return false
	}
	ours, theirs := anchors(docs.ours.root), anchors(docs.theirs.root)
	for name, uses := range names {
		if uses > max(ours[name], theirs[name]) {
			return true
		}
	}
	return false
}
