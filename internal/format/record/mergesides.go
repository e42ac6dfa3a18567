package record

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record/syntax"
)

// openSides opens the three versions of a file, and writes them alike where that
// changes no value. It reports false if they cannot be merged by field.
func openSides(path content.Path, s Sides, limits content.Limits) (docs three[document], ok bool) {
	var errBase, errOurs, errTheirs error
	docs.base, errBase = openForMerge(path, s.Base, limits)
	docs.ours, errOurs = openForMerge(path, s.Ours, limits)
	docs.theirs, errTheirs = openForMerge(path, s.Theirs, limits)
	if errBase != nil || errOurs != nil || errTheirs != nil {
		return docs, false
	}
	// The merged tree is made of the sides' own text, so that must be in one language.
	language, ok := commonLanguage(docs)
	if !ok {
		return docs, false
	}
	// What one side adds follows the other's new indentation.
	unit := pickChanged(each(docs, indentUnit))
	docs = each(docs, func(d document) document { return reindented(d, unit) })
	// A version with mixed line ends keeps them in its text, so the others must too.
	if anyMixed(each(docs, func(d document) string { return d.text })) {
		docs = each(docs, func(d document) document { return d.withText(d.form.RestoreCRLF(d.text)) })
	}
	return each(docs, func(d document) document { return inLanguage(d, language) }), true
}

// commonLanguage returns the language of the versions that have any front matter or fields.
func commonLanguage(docs three[document]) (language syntax.Language, ok bool) {
	for _, d := range []document{docs.base, docs.ours, docs.theirs} {
		switch {
		case !d.sections.HasFrontMatter():
		case language == nil:
			language = d.language()
		case language != d.language():
			return nil, false
		}
	}
	if language == nil {
		return docs.ours.language(), true
	}
	return language, true
}

// inLanguage gives a page without front matter the language of the other versions.
func inLanguage(d document, language syntax.Language) document {
	if d.language() == language {
		return d
	}
	f := *d.file
	f.sections.Language = language
	root, _ := language.Scan("", nil)
	return document{&f, root}
}
