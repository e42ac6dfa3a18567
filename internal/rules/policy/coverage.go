package policy

import (
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
)

// A Selection is a path or a pattern by which the policy picks files.
type Selection struct {
	// Owner is the rule that it belongs to, as in "stage legal".
	Owner string
	// Path is the file or folder that it names. Pattern is set instead for a type.
	Path    content.Path
	Pattern string
	Line    int // in stet.yaml
	Covers  func(content.Path) bool
}

// Selections returns the policy's paths and patterns, but for those that name the whole site.
func (p *Policy) Selections() []Selection {
	var all []Selection
	addPath := func(owner string, scope content.Path, line int) {
		covers := func(path content.Path) bool { return p.Names.Within(path, scope) }
		all = append(all, Selection{Owner: owner, Path: scope, Line: line, Covers: covers})
	}
	for _, root := range p.roots {
		addPath("content.roots", root, p.rootsLine)
	}
	for _, stage := range p.Stages {
		addPath("stage "+string(stage.Name), stage.Path, stage.Line)
	}
	for _, grant := range p.Grants {
		addPath("the grant to "+string(grant.To), grant.Path, grant.Line)
	}
	for _, rule := range p.Workspaces {
		for _, mount := range rule.Mounts {
			addPath(fmt.Sprintf("the workspaces %q", rule.Match), mount, 0)
		}
	}
	all = slices.DeleteFunc(all, func(s Selection) bool { return s.Path == "" })

	for _, t := range p.Types {
		for _, m := range t.match {
			// A file that an earlier type takes is not this one's.
			covers := func(path content.Path) bool { return p.matcherOf(path)(m) && p.matchingType(path) == t }
			all = append(all, Selection{Owner: "type " + string(t.Name), Pattern: m.glob, Line: t.line, Covers: covers})
		}
	}
	return all
}
