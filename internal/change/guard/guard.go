// Package guard says what one user may do, and how far a draft has come through
// its review stages. It goes by the policy and the pages on live, so that a
// draft cannot grant its author anything.
//
// A method named Need... returns the problems that stop the user, or nil. Its
// argument shown is the path that those name: the one the user knows, which
// differs from the place on live if either side has moved the file.
package guard

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/index"
)

// A Guard answers for one user. Paths given to it are places on live. It is a
// small value, and the methods that return a Guard leave their own unchanged.
type Guard struct {
	User       content.User
	live       *index.View
	rules      acl.Rules
	movedPages []content.Path // see WithMovedPage
	twins      *twins         // see withTwins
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

// IsAdmin reports whether the user holds every right.
func (g Guard) IsAdmin() bool { return g.rules.IsAdmin(g.User) }

// Is reports whether who names the user or one of their groups.
func (g Guard) Is(who []acl.Subject) bool { return g.rules.Is(g.User, who) }

// ReadsAll reports whether nothing can be hidden from the user, as cloning needs.
func (g Guard) ReadsAll() bool { return g.IsAdmin() || g.rules.ReadsAll(g.User, g.live.Isolated()) }

// ReadsPublished reports whether the user may read what live has at path.
func (g Guard) ReadsPublished(path content.Path) bool {
	if path == content.IDsPath {
		return g.ReadsAll()
	}
	if g.IsAdmin() {
		return true
	}
	target := g.target(path)
	target.Draft = false
	return g.allowsTarget(acl.Read, target)
}

// Allows reports whether the user holds right on the file at path, its drafts and its history.
func (g Guard) Allows(right acl.Right, path content.Path) bool {
	if path == content.IDsPath && !g.ReadsAll() {
		return false // it names records all over the site
	}
	return g.IsAdmin() || g.allowsTarget(right, g.target(path))
}

// Explain is Allows with the reason, for the file as a workspace or live has it.
func (g Guard) Explain(right acl.Right, path content.Path, in content.Workspace) acl.Decision {
	target := g.target(path)
	target.Draft = in != content.Live || !g.live.Has(path)
	rules, target := judge(g, right, target)
	return rules.Explain(g.User, right, target)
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
	target := g.fileTarget(shown)
	target.Page = page
	target.File = ""
	if g.allowsTarget(acl.Create, target) {
		return nil
	}
	return problem.List{g.Lacks(acl.Create, shown)}
}

// Lacks says that the user lacks a right.
func (g Guard) Lacks(right acl.Right, shown content.Path) problem.Problem {
	return problem.New(problem.Denied, "%s lacks the right %q", g.Name(), right).At(shown).
		Try("ask an admin for it; to see why, run: %s", problem.Stet("can", g.User, right, shown).ByOthers())
}

// NeedAdmin returns the problem if the user is not an admin. action completes "only an admin may".
func (g Guard) NeedAdmin(shown content.Path, action string) problem.List {
	if g.IsAdmin() {
		return nil
	}
	return problem.List{problem.New(problem.Denied, "only an admin may %s, and %s is not one", action, g.Name()).At(shown).Try("ask an admin")}
}

// Name is what messages call the user.
func (g Guard) Name() string {
	if g.User == "" {
		return "a visitor without a token"
	}
	return string(g.User)
}
