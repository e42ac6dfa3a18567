package policy

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/strict"
)

func (p *Policy) readGrants(n strict.Node) []acl.Grant {
	var grants []acl.Grant
	grantees, types := p.grantees(), p.typeNames()
	for _, item := range n.Items() {
		if !item.Only("to", "allow", "path", "scope", "types", "languages") {
			continue
		}
		g := readGrant(content.PolicyPath, item)
		g.To, _ = strict.OneOf(item.Get("to"), "user or group", grantees)
		g.Types = strict.SomeOf(item.Get("types"), "type", types)
		g.Languages = p.readLanguageLimit(item.Get("languages"))
		g.Path = readPath(item.Get("path"))
		grants = append(grants, g)
	}
	return grants
}

// readGrant reads what is the same in the policy and in _access. It leaves To,
// Types and Languages to the caller, who may know the valid names.
func readGrant(file content.Path, n strict.Node) acl.Grant {
	n.Get("to").Required("everyone")
	g := acl.Grant{File: file, Line: n.Line(), Scope: acl.PageAndDescendants}
	g.Allow = strict.SomeOf(n.Get("allow").Required("[read]"), "right", acl.Rights())
	if scope, ok := strict.OneOf(n.Get("scope"), "scope", acl.Scopes()); ok {
		g.Scope = scope
	}
	// An empty list reads as "no type", but would act as "every type".
	if types := n.Get("types"); types.IsEmptyList() {
		types.Fault("name a type, or remove the key to cover every file", "the list of types is empty")
	}
	return g
}

func (p *Policy) grantees() []acl.Subject {
	return append(slices.Clip(p.subjects), acl.Anonymous)
}

// readPath reads a folder or a file. One that is not present is the root.
func readPath(n strict.Node) content.Path {
	text, ok := n.Text()
	if !ok {
		return ""
	}
	path, err := content.ParsePath(text)
	switch {
	case text == "":
		n.Fault("write / for the whole site", "the path is empty")
	case err != nil:
		n.Fault("write it from the root of the content, as in /news", "%v", err)
	case strings.Contains(text, "*"):
		// It would match nothing, and a stage would then guard nothing.
		n.Fault("name a folder, as in /news, or one file", "%q is a pattern, and must be a path", text)
	}
	return path
}
