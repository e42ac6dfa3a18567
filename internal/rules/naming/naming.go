// Package naming says what a path means: whether it names a record or an asset,
// in which format and language, what it translates, and which page it is on.
//
// The answers depend on the site's policy, so they come from a [Scheme], which
// callers take from policy.Policy.Names. No other package takes a file's name
// apart. The package looks at names only. Where a file may have one of several
// names, the caller says which exist.
package naming

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
)

// A Scheme is how one site names its files. It never changes, and is safe for
// concurrent use.
type Scheme struct {
	recordRules
	pageNames []string // the names of a page's own record, without extension
}

// recordRules are the part of a Scheme that tells records from assets.
type recordRules struct {
	languageRules
	formats    []record.FormatName // those of records, in order of preference
	extensions []string            // of all the formats
	schemas    []content.Path      // no records, whatever their format
}

// languageRules are the part of a Scheme that reads tags and language folders, in any path.
type languageRules struct {
	content   *Content                // nil if the policy has no content key
	languages []content.Lang          // the first is the default
	tags      map[string]content.Lang // the languages, by their tags in lower case
	layouts   []layout                // the most specific first
}

// Options are what a policy says about names.
type Options struct {
	Languages []content.Lang // the first is the default
	Content   *Content       // nil if the policy has no content key
	Schemas   []content.Path // those that the policy's types name
}

// Content is the part of the policy's content key that is about names.
type Content struct {
	Roots   []content.Path      // none: everywhere
	Formats []record.FormatName // none: all of them
	Pages   []string            // none: index
	Layouts []Layout
	// OriginalOptional is needs_original: false.
	OriginalOptional bool
}

// New returns the scheme that options describe.
func New(options Options) *Scheme {
	s := &Scheme{pageNames: []string{"index"}}
	s.languageRules = languageRules{content: options.Content, languages: options.Languages, tags: map[string]content.Lang{}}
	for _, lang := range s.languages {
		s.tags[strings.ToLower(string(lang))] = lang
	}
	if s.content == nil {
		// This list never grows: a new extension would change which files a stored site has as records.
		s.formats = []record.FormatName{record.FormatYAML, record.FormatMarkdown}
		s.extensions = []string{".yaml", ".yml", ".md"}
		return s
	}

	for _, format := range record.Formats() {
		if len(s.content.Formats) == 0 || slices.Contains(s.content.Formats, format) {
			s.formats = append(s.formats, format)
			s.extensions = append(s.extensions, format.Extensions()...)
		}
	}
	if len(s.content.Pages) > 0 {
		s.pageNames = s.content.Pages
	}
	for _, l := range s.content.Layouts {
		s.layouts = append(s.layouts, newLayout(l))
	}
	slices.SortStableFunc(s.layouts, func(a, b layout) int { return cmp.Compare(len(b.Original), len(a.Original)) })
	s.schemas = options.Schemas
	return s
}

var defaultScheme = New(Options{})

// Default returns the scheme of a policy that says nothing about names. It is
// for code that runs before any policy is known.
func Default() *Scheme { return defaultScheme }

// HasContentKey reports whether the policy has the content key. Without it, a
// record has exactly one name in each language.
func (s *languageRules) HasContentKey() bool { return s.content != nil }

// NeedsOriginal reports whether a translation without an original is a fault.
func (s *languageRules) NeedsOriginal() bool { return s.content == nil || !s.content.OriginalOptional }

// Fingerprint returns a text that differs between schemes that read any path
// differently. The index is rebuilt when it changes, so every option is in it.
func (s *Scheme) Fingerprint() string {
	text := fmt.Sprintf("languages %q\n", s.languages)
	if c := s.content; c != nil {
		text += fmt.Sprintf("roots %q extensions %q pages %q layouts %q schemas %q needs original %t\n",
			c.Roots, s.extensions, s.pageNames, c.Layouts, s.schemas, s.NeedsOriginal())
	}
	return text
}

// withoutExt returns path without its last extension.
func withoutExt(path content.Path) content.Path {
	return path[:len(path)-len(path.Ext())]
}
