package syntax

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record/value"
)

// Opaque is the Language of front matter that Stet does not read, such as
// JavaScript. It is valid, has no fields, and has no tree to edit or merge.
type Opaque struct {
	Language // nil: its other methods need a tree
}

// Parse finds no fields.
func (Opaque) Parse(Sections, content.Limits) (Parsed, problem.List) {
	return Parsed{Root: &value.Value{Kind: value.Map, Line: 1}}, nil
}

// Scan always reports false.
func (Opaque) Scan(string, Origin) (*Entry, bool) { return nil, false }

// MayHaveComments reports true, so that a diff shows the text.
func (Opaque) MayHaveComments(string) bool { return true }
