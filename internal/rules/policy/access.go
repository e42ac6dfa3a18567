package policy

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/strict"
)

// AccessField is the field of a page's record that holds its permissions.
const AccessField = "_access"

// ParseAccess reads the value of a page's _access, or returns nil if v is nil.
// It checks the shape only; the names are for [Policy.CheckAccess].
//
// A malformed field may have been meant to close the page, so it comes back
// isolated, with only the grants that have no fault.
func ParseAccess(file content.Path, v *record.Value) (*acl.Access, problem.List) {
	if v == nil {
		return nil, nil
	}
	n := strict.Wrap(file, record.Key(AccessField), v)
	n.Only("inherit", "grants")
	inherit := n.Get("inherit")
	access := &acl.Access{Isolated: !inherit.Bool(true), File: file, Line: inherit.Line()}
	for _, item := range n.Get("grants").Items() {
		if g, ok := readPageGrant(file, item); ok {
			access.Grants = append(access.Grants, g)
		}
	}
	if len(n.Faults()) == 0 {
		return access, nil
	}
	access.Isolated = true
	return access, n.Faults().Sorted()
}

// MisspeltAccess returns the key of a record's field that was probably meant to be _access, or "".
func MisspeltAccess(root *record.Value) string {
	for _, pair := range root.Pairs {
		// Plenty of records have a field named access, so a name counts only with an underscore or the right shape.
		suspect := strings.HasPrefix(pair.Key, "_") || pair.Value.Get("inherit") != nil || pair.Value.Get("grants") != nil
		if !suspect || pair.Key == AccessField {
			continue
		}
		if _, near := problem.Nearest(pair.Key, []string{AccessField}); near {
			return pair.Key
		}
	}
	return ""
}

// readPageGrant also reports whether the grant has no fault.
func readPageGrant(file content.Path, n strict.Node) (acl.Grant, bool) {
	faultsBefore := len(n.Faults())
	if !n.Only("to", "allow", "scope", "types", "languages") {
		return acl.Grant{}, false
	}
	g := readGrant(file, n)
	to, _ := n.Get("to").Text()
	g.To = acl.Subject(to)
	for _, item := range n.Get("types").Items() {
		name, _ := item.Text()
		g.Types = append(g.Types, content.TypeName(name))
	}
	refuseNoLanguages(n.Get("languages"))
	for _, item := range n.Get("languages").Items() {
		code, _ := item.Text()
		g.Languages = append(g.Languages, content.Lang(code))
	}
	return g, len(n.Faults()) == faultsBefore
}

// CheckAccess reports the users, groups, types and languages in a that p does not have.
func (p *Policy) CheckAccess(a *acl.Access) problem.List {
	if a == nil {
		return nil
	}
	var faults problem.List
	grantees, types := p.grantees(), p.typeNames()
	for _, g := range a.Grants {
		report := func(fault problem.Problem) { faults.Add(fault.At(g.File).In(AccessField+".grants", g.Line)) }
		if !slices.Contains(grantees, g.To) {
			report(strict.Unknown("user or group", g.To, grantees))
		}
		for _, name := range g.Types {
			if !slices.Contains(types, name) {
				report(strict.Unknown("type", name, types))
			}
		}
		for _, code := range g.Languages {
			if !slices.Contains(p.Names.Languages(), code) {
				report(strict.Unknown("language", code, p.Names.Languages()))
			}
		}
	}
	return faults
}
