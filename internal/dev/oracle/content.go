package oracle

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A ref names a record for good, as in "rec07". It is written in the file and never
// edited, so the oracle can follow a record without knowing how Stet does.
type ref string

// A marker is a word that one edit wrote, as in "mk0042".
type marker string

// A value is a marker in a record. Only a copy shares markers with another record.
type value struct {
	record ref
	marker marker
}

var (
	refPattern    = regexp.MustCompile(`rec\d{2,}`)
	markerPattern = regexp.MustCompile(`mk\d{4,}`)
	// slotPattern matches a marker with the word before it, which names its field, item or paragraph.
	slotPattern = regexp.MustCompile(`(\w+):? (mk\d{4,})`)
)

// The templates of new files. REF stands for the record's ref, and each MARK for a new
// marker. As on real sites, most lines are the same in every record.
const (
	sharedFields = "layout: article\nlicence: CC0\ndraft: false\ncomments: true\nsitemap: true # for search\ntheme: light\n"
	ownFields    = "ref: REF\nslug: MARK\ntitle: MARK\nsummary: MARK\n"

	yamlTemplate     = ownFields + sharedFields + "tags:\n  - first MARK\n  - general\n  - all\n  - last MARK\n"
	markdownTemplate = "---\n" + ownFields + sharedFields + "---\nOpening MARK\n\n## Prices\n\nPrice MARK\n\n## Visiting\n\nClosing MARK\n"
	pageTemplate     = "id: REF\n" + ownFields
	assetTemplate    = "REF\n\nTop MARK\n\nDrawn to scale.\n\nBottom MARK\n"
	// The key of a locale file is its language's code, and "id" is Indonesian's.
	localeTemplate = "id:\n  ref: REF\n  hello: MARK\n  goodbye: MARK\n"
)

// closedLine shuts everyone but admins and reviewers out of a page.
const closedLine = "_access: {inherit: false, grants: [{to: reviewers, allow: [read]}]}\n"

// templateFor returns the template that suits a file's name.
func templateFor(name string) string {
	switch {
	case isPageRecord(name):
		return pageTemplate
	case path.Ext(name) == ".md":
		return markdownTemplate
	case path.Ext(name) == ".yaml":
		return yamlTemplate
	case path.Ext(name) == ".yml":
		return localeTemplate
	}
	return assetTemplate
}

func isPageRecord(name string) bool { return path.Base(name) == "index.yaml" }

// hasFields reports whether a file was made from a template with a title, a summary and a slug.
func hasFields(name string) bool { return path.Ext(name) == ".md" || path.Ext(name) == ".yaml" }

func isUnder(name, folder string) bool { return strings.HasPrefix(name, folder+"/") }

func refIn(text string) ref { return ref(refPattern.FindString(text)) }

func markersIn(text string) []marker {
	var markers []marker
	for _, word := range markerPattern.FindAllString(text, -1) {
		markers = append(markers, marker(word))
	}
	return markers
}

func valuesIn(text string) []value {
	record := refIn(text)
	var values []value
	for _, m := range markersIn(text) {
		values = append(values, value{record, m})
	}
	return values
}

// shapeOf returns a line without its marker, which is all that an edit changes.
func shapeOf(line string) string { return markerPattern.ReplaceAllString(line, "MARK") }

// A tree holds the text of files by their paths.
type tree map[string]string

// paths lists the users' content in order. It leaves out the policy, and Stet's file beside it.
func (t tree) paths() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(t)), func(name string) bool {
		return name == policyFile || name == "stet.ids.yaml"
	})
}

// find returns the path of a record, or "".
func (t tree) find(record ref) string {
	for _, name := range t.paths() {
		if refIn(t[name]) == record {
			return name
		}
	}
	return ""
}

func (t tree) values() set[value] {
	values := set[value]{}
	for _, text := range t {
		values.add(valuesIn(text)...)
	}
	return values
}

// isClosed reports whether a page above the file has closedLine.
func (t tree) isClosed(name string) bool {
	for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
		if strings.Contains(t[folder+"/index.yaml"], "_access") {
			return true
		}
	}
	return false
}

type set[T comparable] map[T]bool

func (s set[T]) add(items ...T) {
	for _, item := range items {
		s[item] = true
	}
}
