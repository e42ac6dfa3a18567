// Package guard asks today's live tree what one user may do, and how far a
// draft has come through its stages.
package guard

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/index"
)

// A Guard judges for one user. Paths given to it are places on live.
type Guard struct {
	User  content.User
	live  *index.View
	rules acl.Rules
	moved []content.Path
}

// New returns the guard of user under live's policy and pages.
func New(live *index.View, user content.User) Guard {
	return Guard{User: user, live: live, rules: live.Policy.Rules(live.Access)}
}

// As returns the guard of another user.
func (g Guard) As(user content.User) Guard {
	g.User = user
	return g
}

// WithAccess returns a guard for which one page has a draft's _access.
func (g Guard) WithAccess(page content.Path, access *acl.Access) Guard {
	others := g.rules.Pages
	g.rules.Pages = func(p content.Path) *acl.Access {
		if p == page {
			return access
		}
		return others(p)
	}
	return g
}

// WithMovedPage returns a guard for which a live page is at its new place already.
func (g Guard) WithMovedPage(page content.Path, access *acl.Access) Guard {
	g = g.WithAccess(page, access)
	g.moved = append(slices.Clip(g.moved), page)
	return g
}

// IsAdmin reports whether the user holds every right.
func (g Guard) IsAdmin() bool { return g.rules.IsAdmin(g.User) }

// Is reports whether who names the user or one of their groups.
func (g Guard) Is(who []acl.Subject) bool { return g.rules.Is(g.User, who) }

// ReadsAll reports whether nothing can be hidden from the user, as cloning needs.
func (g Guard) ReadsAll() bool { return g.IsAdmin() || g.rules.ReadsAll(g.User, g.live.Isolated()) }

// ReadsPublished reports whether the user may read what live has at path.
func (g Guard) ReadsPublished(path content.Path) bool {
	if g.IsAdmin() {
		return true
	}
	target := g.target(acl.Read, path)
	target.Draft = false
	return g.rules.Allows(g.User, acl.Read, target)
}

// Allows reports whether the user holds right on the file at path, its drafts and its history.
func (g Guard) Allows(right acl.Right, path content.Path) bool {
	return g.IsAdmin() || g.rules.Allows(g.User, right, g.target(right, path))
}

// Explain is Allows with the reason, for the file as a workspace or live has it.
func (g Guard) Explain(right acl.Right, path content.Path, in content.Workspace) acl.Decision {
	target := g.target(right, path)
	target.Draft = in != content.Live || !g.live.Has(path)
	return g.rules.Explain(g.User, right, target)
}

// AllowsPage is Allows for a page that need not be live yet, by that page's own grants.
func (g Guard) AllowsPage(right acl.Right, path content.Path) bool {
	return g.rules.Allows(g.User, right, acl.Target{Page: path.Dir(), File: path, Type: g.live.Policy.TypeOf(path).Name, Draft: true})
}

// target puts a file on its page or, if that is not live, on the nearest one
// above that is. A policy grant on a page that is still to be made counts too.
func (g Guard) target(right acl.Right, path content.Path) acl.Target {
	target := acl.Target{Page: path.Dir(), File: path, Type: g.live.Policy.TypeOf(path).Name, Draft: true}
	if g.live.IsFolder(path) {
		target.Page, target.File = path, ""
	}
	return g.onLivePage(right, target)
}

func (g Guard) onLivePage(right acl.Right, target acl.Target) acl.Target {
	for ; !g.live.IsFolder(target.Page) && !slices.Contains(g.moved, target.Page); target.Page = target.Page.Dir() {
		granted := slices.ContainsFunc(g.rules.Grants, func(grant acl.Grant) bool { return grant.Path == target.Page })
		if granted && g.rules.Allows(g.User, right, target) {
			break
		}
	}
	return target
}

// Need returns the problem, placed at shown, if the user lacks right at path.
func (g Guard) Need(right acl.Right, path, shown content.Path) problem.List {
	if g.Allows(right, path) {
		return nil
	}
	return problem.List{g.Lacks(right, shown)}
}

// NeedToCreate returns the problem if the user may not put the file shown under page.
func (g Guard) NeedToCreate(page, shown content.Path) problem.List {
	target := acl.Target{Page: page, Type: g.live.Policy.TypeOf(shown).Name, Draft: true}
	if g.rules.Allows(g.User, acl.Create, g.onLivePage(acl.Create, target)) {
		return nil
	}
	return problem.List{g.Lacks(acl.Create, shown)}
}

// Lacks says that the user lacks a right.
func (g Guard) Lacks(right acl.Right, shown content.Path) problem.Problem {
	return problem.New(problem.Denied, "%s lacks the right %q", g.Name(), right).At(shown).
		Try("ask an admin for it; to see why, run: stet can %s %s %s", problem.Shell(g.User), right, problem.Shell(shown))
}

// NeedAdmin returns the problem if the user is not an admin.
func (g Guard) NeedAdmin(shown content.Path, to string) problem.List {
	if g.IsAdmin() {
		return nil
	}
	return problem.List{problem.New(problem.Denied, "only an admin may %s, and %s is not one", to, g.Name()).At(shown).Try("ask an admin")}
}

// Name is what messages call the user.
func (g Guard) Name() string {
	if g.User == "" {
		return "a visitor without a token"
	}
	return string(g.User)
}
