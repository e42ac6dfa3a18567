package guard

import (
	"slices"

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
	if open && g.User != "" {
		return nil
	}
	if g.IsAdmin() || g.Is(rule.Owners) || g.Is(rule.Members) {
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
		// A translation is mounted with its original.
		isIn := func(mount content.Path) bool { return g.live.Policy.Names.Within(path, mount) }
		if path != "" && !slices.ContainsFunc(mounts, isIn) {
			list.Add(problem.New(problem.Denied, "it is outside the mounts of workspace %s, which are %q", name, mounts).
				At(path).Try("make this change in another workspace"))
		}
	}
	return list
}
