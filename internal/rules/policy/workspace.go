package policy

import (
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/strict"
)

// A WorkspaceRule says who works in the workspaces that it matches, and where.
// The zero rule leaves a workspace open to every user.
type WorkspaceRule struct {
	Match           string
	Owners, Members []acl.Subject
	Mounts          []content.Path // none: the whole site
}

// WorkspaceRule returns the first rule that matches name, or the zero rule.
func (p *Policy) WorkspaceRule(name content.Workspace) WorkspaceRule {
	// A name is not a path: a slash in it must not slip past "*".
	hideSlashes := func(text string) string { return strings.ReplaceAll(text, "/", "\x00") }
	for _, rule := range p.Workspaces {
		if doublestar.MatchUnvalidated(hideSlashes(rule.Match), hideSlashes(string(name))) {
			return rule
		}
	}
	return WorkspaceRule{}
}

func (p *Policy) readWorkspaces(n strict.Node) []WorkspaceRule {
	var rules []WorkspaceRule
	for _, item := range n.Items() {
		if !item.Only("match", "owners", "members", "mounts") {
			continue
		}
		rule := WorkspaceRule{
			Match:   readGlob(item.Get("match").Required("spring-*")),
			Owners:  p.readPeople(item.Get("owners")),
			Members: p.readPeople(item.Get("members")),
		}
		for _, mount := range item.Get("mounts").Items() {
			rule.Mounts = append(rule.Mounts, readPath(mount))
		}
		rules = append(rules, rule)
	}
	return rules
}
