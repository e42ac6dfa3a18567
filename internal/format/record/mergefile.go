package record

import (
	"bytes"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/format/record/charset"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// mergeDocuments merges by field. It reports false if the roots conflict, or
// if the result does not read back as what was intended.
func mergeDocuments(s Sides, docs three[document], r *conflictResolver) ([]byte, bool) {
	f := *docs.ours.file
	f.form = mergeForms(each(docs, func(d document) charset.Form { return d.form }))
	f.sections.Open = pickChanged(each(docs, func(d document) string { return d.sections.Open }))
	f.sections.Fields = pickChanged(each(docs, func(d document) string { return d.sections.Fields }))
	f.sections.Close = pickChanged(each(docs, func(d document) string { return d.sections.Close }))

	m := newMerger(r, f.language(), f.form.Encoding)
	roots := each(docs, rootVersion)
	merged := document{&f, m.mergeEntry(location{holder: roots.ours}, roots)}
	if m.rootsConflict || rebindsAlias(merged, docs) {
		return nil, false
	}
	f.sections.Body = mergeBody(docs, r)
	if moves := competingMoves(each(roots, func(v *version) *Value { return v.value }), merged.root); len(moves) > 0 {
		return r.settleMoves(merged, moves)
	}
	if len(r.conflicts) == 0 {
		if data, ok := equivalentLineMerge(s, merged); ok {
			return data, true
		}
	}
	data, err := merged.verified()
	return data, err == nil
}

// equivalentLineMerge returns the merge by line, if it differs from the merge by field
// only in comments and spacing. It then has them in the better places: a tree
// must give each comment to one entry, and an insertion can split a run of them.
func equivalentLineMerge(s Sides, merged document) ([]byte, bool) {
	file, isText := mergeFileText(s, mergeLines)
	if !isText || file.hasClashes() {
		return nil, false
	}
	data := file.bytesTaking(Ours)
	if bytes.Equal(data, merged.bytes()) {
		return nil, false
	}
	d, err := openForMerge(merged.path, data, merged.limits)
	if err != nil || d.record.Body != merged.bodyText() {
		return nil, false
	}
	return data, slices.Equal(outline(d.root), outline(merged.root))
}

// An outlineEntry is what an entry says, without its comments and spacing.
type outlineEntry struct {
	key, props string
	scalar     string
	isMap      bool
	size       int
}

// outline lists what each entry under root says, in order.
func outline(root *syntax.Entry) (entries []outlineEntry) {
	root.Walk(func(e *syntax.Entry) {
		n := e.Node
		o := outlineEntry{key: e.Key, props: strings.TrimSpace(n.Props), isMap: n.IsMap, size: len(n.Entries)}
		if !n.IsCollection() {
			o.scalar = string(n.Value().AppendCanonical(nil))
		}
		entries = append(entries, o)
	})
	return entries
}

func mergeBody(docs three[document], r *conflictResolver) string {
	bodies := each(docs, func(d document) string { return d.sections.Body })
	merged := textMergeFor(docs.ours.path)(bodies)
	if !merged.hasClashes() {
		return merged.taking(Ours)
	}
	if value := r.newValueFor(BodyField); value != nil {
		return literalText(*value)
	}
	body, open := r.settle(BodyField, merged)
	r.noteClashes(newConflict(BodyField, docs.ours.sections.BodyLine(), each(docs, document.bodyValue)), open)
	return body
}

// rebindsAlias reports whether the sides gave one anchor name to different
// values, so that an alias could come to mean the other side's.
func rebindsAlias(merged document, docs three[document]) bool {
	anchors := merged.root.Anchors()
	if len(anchors) == 0 {
		return false
	}
	ours, theirs := docs.ours.root.Anchors(), docs.theirs.root.Anchors()
	for name, count := range anchors {
		if count > max(ours[name], theirs[name]) {
			return true
		}
	}
	return false
}
