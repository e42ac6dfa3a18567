package index

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/policy"
)

// A Link is a reference by path.
type Link struct {
	Rule   policy.PathReference
	Field  record.Field
	Line   int
	Text   string // as it is written
	Target content.Path
}

func (e *Entry) readLinks(root *record.Value) {
	for _, rule := range e.Type.PathReferences {
		for _, found := range root.Collect(rule.Field) {
			if target, ok := rule.Target(e.Path, found.Value.Text); ok {
				link := Link{Rule: rule, Field: found.Field, Line: found.Value.Line, Text: found.Value.Text, Target: target}
				e.Links = append(e.Links, link)
			}
		}
	}
}

// LinksTo returns the records that refer to a file or a folder by its path.
func (v *View) LinksTo(target content.Path) []content.Path {
	return v.paths(termFor(linkTerm, target))
}
