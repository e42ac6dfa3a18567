// Package naming says what a path means: whether it names a record or an asset,
// in which format and language, what it translates, and which page it is on.
//
// The answers depend on the site's policy, so they come from a [Scheme], which
// callers take from policy.Policy.Names. No other package takes a file's name
// apart. The package looks at names only, and never asks whether a file exists.
package naming

import (
	"fmt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
)

// A Scheme is how one site names its files. It never changes, and is safe for
// concurrent use.
type Scheme struct {
	languages  []content.Lang      // the first is the default
	formats    []record.FormatName // those of records, in order of preference
	extensions []string            // of all the formats
	pageNames  []string            // the names of a page's own record, without extension
}

// Options are what a policy says about names.
type Options struct {
	Languages []content.Lang // the first is the default
}

// New returns the scheme that options describe.
func New(options Options) *Scheme {
	s := &Scheme{languages: options.Languages, formats: record.Formats(), pageNames: []string{"index"}}
	for _, format := range s.formats {
		s.extensions = append(s.extensions, format.Extensions()...)
	}
	return s
}

var defaultScheme = New(Options{})

// Default returns the scheme of a policy that says nothing about names. It is
// for code that runs before any policy is known.
func Default() *Scheme { return defaultScheme }

// Fingerprint returns a text that differs between schemes that read any path
// differently. The index is rebuilt when it changes, so every option is in it.
func (s *Scheme) Fingerprint() string {
	return fmt.Sprintf("languages %q\n", s.languages)
}

// withoutExt returns path without its last extension.
func withoutExt(path content.Path) content.Path {
	return path[:len(path)-len(path.Ext())]
}
