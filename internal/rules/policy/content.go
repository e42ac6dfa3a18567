package policy

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/internal/rules/strict"
)

// readContent reads the content key and the types, which each depend on the other:
// the key has the types' default for id, and a type's schema is no record.
func (p *Policy) readContent(root strict.Node) {
	options := naming.Options{Languages: readLanguages(root.Get("languages"))}
	p.untyped = &Type{ID: record.Key("id"), Versioned: true}

	n := root.Get("content")
	if n.Present() && n.Only("roots", "formats", "pages", "id", "translations", "needs_original") {
		p.untyped.ID = readID(n.Get("id"), p.untyped.ID)
		p.roots, p.rootsLine = readRoots(n.Get("roots")), n.Get("roots").Line()
		options.Content = &naming.Content{
			Roots:            p.roots,
			Formats:          readFormats(n.Get("formats")),
			Pages:            readPageNames(n.Get("pages")),
			Layouts:          readLayouts(n.Get("translations"), options.Languages),
			OriginalOptional: !n.Get("needs_original").Bool(true),
		}
	}

	p.Types = readTypes(root.Get("types"), p.untyped.ID)
	for _, t := range p.Types {
		if t.Schema != "" {
			options.Schemas = append(options.Schemas, t.Schema)
		}
	}
	p.Names = naming.New(options)
}

func readRoots(n strict.Node) []content.Path {
	if n.IsEmptyList() {
		n.Fault("name the folders, as in roots: [content], or remove the key", "no file could be a record")
	}
	var roots []content.Path
	for _, item := range n.Items() {
		roots = append(roots, readPath(item))
	}
	return roots
}

func readFormats(n strict.Node) []record.FormatName {
	if n.IsEmptyList() {
		n.Fault("name the formats, as in formats: [yaml, markdown], or remove the key", "no file could be a record")
	}
	return strict.SomeOf(n, "format", record.Formats())
}

func readPageNames(n strict.Node) []string {
	if n.IsEmptyList() {
		n.Fault("give the names, as in pages: [_index, index], or remove the key", "no page could have a record")
	}
	var names []string
	for _, item := range n.Items() {
		name, ok := item.Text()
		switch {
		case !ok:
		case name == "" || strings.ContainsAny(name, `./\`):
			item.Fault("write it without a folder or an extension, as in _index", "%q is not the name of a page's record", name)
		case slices.Contains(names, name):
			item.Fault("remove one of them", "the name %q is listed twice", name)
		default:
			names = append(names, name)
		}
	}
	return names
}

func readLayouts(n strict.Node, languages []content.Lang) []naming.Layout {
	var layouts []naming.Layout
	for _, item := range n.Items() {
		faultsBefore := len(n.Faults())
		if !item.Only("original", "translation", "lang") {
			continue
		}
		l := naming.Layout{
			Original:    readPath(item.Get("original").Required("content/en")),
			Translation: readPath(item.Get("translation").Required(`"content/{lang}"`)),
		}
		if len(languages) == 0 {
			item.Fault("list them, the default first, as in languages: [en, de]", "translations need the site's languages")
			continue
		}
		l.Lang, _ = strict.OneOf(item.Get("lang"), "language", languages[1:])
		if len(n.Faults()) == faultsBefore {
			checkLayout(item, l, layouts)
			layouts = append(layouts, l)
		}
	}
	return layouts
}

// checkLayout reports a layout that would not give each translation one original.
func checkLayout(n strict.Node, l naming.Layout, earlier []naming.Layout) {
	translation := n.Get("translation")
	placeholders := strings.Count(string(l.Translation), naming.LangPlaceholder)
	samePlace := func(other naming.Layout) bool { return other.Translation == l.Translation }
	switch {
	case strings.Contains(string(l.Original), naming.LangPlaceholder):
		n.Get("original").Fault("write out the default language's path, as in content/en", "the original cannot have {lang} in it")
	case l.Lang == "" && placeholders != 1:
		translation.Fault(`write it as "content/{lang}", or name the folder's one language, as in lang: de`, "the path must have {lang} in it once")
	case l.Lang != "" && placeholders > 0:
		translation.Fault("remove lang, or write out the path", "a path with {lang} is for every language")
	case l.Original.Within(l.Translation):
		translation.Fault("give the translations a folder of their own", "the original lies within its translation")
	case slices.ContainsFunc(earlier, samePlace):
		translation.Fault("remove one of them", "%s is listed twice", l.Translation)
	}
}
