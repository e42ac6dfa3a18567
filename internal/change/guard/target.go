package guard

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
)

// target turns the path of a file or a folder into what acl is asked about.
func (g Guard) target(path content.Path) acl.Target {
	target := g.fileTarget(path)
	if g.live.IsFolder(path) {
		target.Page = path
		target.File = ""
	}
	return target
}

func (g Guard) allowsTarget(right acl.Right, target acl.Target) bool {
	rules, target := judge(g, right, target)
	return rules.Allows(g.User, right, target)
}

// fileTarget puts a file on its own page, whether or not that is live.
func (g Guard) fileTarget(path content.Path) acl.Target {
	policy := g.live.Policy
	return acl.Target{
		Page:  policy.Names.Page(path),
		File:  path,
		Type:  policy.TypeOf(path).Name,
		Lang:  policy.Names.LanguageOf(path),
		Draft: true,
	}
}

// onLivePage moves a target whose page is not live up to the nearest page that
// is. It stops early at a page that is still to be made, if the policy has a
// grant on that page and the user holds the right there.
func onLivePage(g Guard, right acl.Right, target acl.Target) acl.Target {
	for !hasPage(g, target.Page) {
		hasGrant := slices.ContainsFunc(g.rules.Grants, func(grant acl.Grant) bool { return grant.Path == target.Page })
		if hasGrant && g.rules.Allows(g.User, right, target) {
			break
		}
		target.Page = target.Page.Dir()
	}
	return target
}

func hasPage(g Guard, page content.Path) bool {
	isLive := func(page content.Path) bool { return g.live.IsFolder(page) || slices.Contains(g.movedPages, page) }
	if isLive(page) {
		return true
	}
	return g.twins != nil && page.Within(g.twins.own) && isLive(page.Rebase(g.twins.own, g.twins.other))
}
