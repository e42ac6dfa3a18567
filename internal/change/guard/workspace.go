package guard

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// Owns reports whether the policy names the user as an owner of the workspace.
func (g Guard) Owns(name content.Workspace) bool {
	return name != content.Live && g.Is(g.live.Policy.WorkspaceRule(name).Owners)
}

// NeedMembership returns the problem if the user may not work in the workspace.
func (g Guard) NeedMembership(name content.Workspace) problem.List {
	rule := g.live.Policy.WorkspaceRule(name)
	open := name == content.Live || len(rule.Owners)+len(rule.Members) == 0
	if g.User != "" && open || g.IsAdmin() || g.Is(rule.Owners) || g.Is(rule.Members) {
		return nil
	}
	return problem.List{problem.New(problem.Denied, "%s is not an owner or a member of workspace %s", g.Name(), name).
		Try("use another workspace, or ask an admin to add you under workspaces in stet.yaml")}
}

// NeedMounts returns a problem for each path that lies outside the workspace's mounts.
func (g Guard) NeedMounts(name content.Workspace, paths ...content.Path) problem.List {
	mounts := g.live.Policy.WorkspaceRule(name).Mounts
	if len(mounts) == 0 || name == content.Live || g.IsAdmin() {
		return nil
	}
	var list problem.List
	for _, path := range paths {
		if original, _ := g.live.Policy.Split(path); path != "" && !slices.ContainsFunc(mounts, original.Within) {
			list.Add(problem.New(problem.Denied, "it is outside the mounts of workspace %s, which are %q", name, mounts).
				At(path).Try("make this change in another workspace"))
		}
	}
	return list
}

// A Publication is one record on its way to live.
type Publication struct {
	Workspace content.Workspace
	Live      content.Path // where live has it; "" for a new record
	Result    content.Path // where the merge puts it; "" for a deleted one
	Shown     content.Path
	// Page marks a page's record, which is judged by Access, its merged _access.
	Page   bool
	Access *acl.Access
	// Right stands in for publish, when a handler asks for another.
	Right acl.Right
}

// NeedToPublish lists the rights that the user lacks to publish one record.
func (g Guard) NeedToPublish(p Publication) problem.List {
	if g.IsAdmin() {
		return nil
	}
	var list problem.List
	for _, place := range []content.Path{p.Live, p.Result} {
		if place == "" {
			continue
		}
		if p.Right != acl.Publish || !g.Owns(p.Workspace) {
			list.Add(g.Need(p.Right, place, p.Shown)...)
		}
		list.Add(g.Need(acl.Read, place, p.Shown)...)
	}
	if p.Live != "" {
		list.Add(g.Need(acl.Edit, p.Live, p.Shown)...)
	}
	if p.Result != "" && !g.AllowsDraft(acl.Edit, p.Result, p.Page, p.Access) {
		list.Add(g.Lacks(acl.Edit, p.Shown))
	}
	return list
}

// AllowsDraft is Allows for a draft. A page's record goes by its own _access
// and what it inherits on live; any other file goes by its live page.
func (g Guard) AllowsDraft(right acl.Right, path content.Path, page bool, access *acl.Access) bool {
	if !page {
		return g.Allows(right, path)
	}
	own := g.WithAccess(path.Dir(), access)
	if own.AllowsPage(right, path) {
		return true
	}
	// A page that is not live yet is also covered as its nearest live page is.
	return (access == nil || !access.Isolated) && !g.live.IsFolder(path.Dir()) && own.Allows(right, path)
}

// SameAccess reports whether two _access fields grant the same, wherever they are written.
func SameAccess(a, b *acl.Access) bool {
	var none acl.Access
	if a == nil {
		a = &none
	}
	if b == nil {
		b = &none
	}
	return a.Isolated == b.Isolated && slices.EqualFunc(a.Grants, b.Grants, func(x, y acl.Grant) bool {
		return x.To == y.To && x.Scope == y.Scope && slices.Equal(x.Allow, y.Allow) && slices.Equal(x.Types, y.Types)
	})
}
