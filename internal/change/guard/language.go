package guard

import (
	"cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
)

// judge returns the rules and the target that decide about a right on t.
//
// What lies in a language folder is judged at its own path and at its
// original's. A grant at either allows, and a page that is closed at either is
// closed at both.
func judge(g Guard, right acl.Right, t acl.Target) (acl.Rules, acl.Target) {
	branch, ok := g.live.Policy.Names.BranchOf(cmp.Or(t.File, t.Page))
	if !ok {
		return g.rules, onLivePage(g, right, t)
	}
	pair := twins{own: branch.Translation, other: branch.Original}
	if t.File == branch.Translation {
		pair = twins{own: pair.own.Dir(), other: pair.other.Dir()}
	}

	own := withTwins(g, pair)
	ownTarget := onLivePage(own, right, t)
	// If docs/de is closed, the grants on docs are among those that it shuts out.
	shutsOutOriginal := pair.own != pair.other && pair.own.Within(pair.other) && isClosed(g.rules.Pages(pair.own))
	if shutsOutOriginal || own.rules.Allows(g.User, right, ownTarget) {
		return own.rules, ownTarget
	}

	t.Page = t.Page.Rebase(pair.own, pair.other)
	if t.File != "" {
		t.File = g.live.Policy.Names.OriginalPlace(g.live.Original(t.File))
	}
	original := withTwins(g, twins{own: pair.other, other: pair.own})
	return original.rules, onLivePage(original, right, t)
}

// twins are two folders that hold the same pages in two languages.
type twins struct{ own, other content.Path }

// withTwins returns a guard for which a page under pair.own is closed, and is
// live, if the same page under pair.other is.
func withTwins(g Guard, pair twins) Guard {
	pages := g.rules.Pages
	g.twins = &pair
	g.rules.Pages = func(page content.Path) *acl.Access {
		access := pages(page)
		if isClosed(access) || !page.Within(pair.own) {
			return access
		}
		closer := pair.closerOf(page, pages)
		if closer == nil {
			return access
		}
		closed := &acl.Access{Isolated: true, File: closer.File, Line: closer.Line}
		if access != nil {
			closed.Grants = access.Grants
		}
		return closed
	}
	return g
}

// closerOf returns the _access that closes the twin of a page, or nil.
func (pair twins) closerOf(page content.Path, pages func(content.Path) *acl.Access) *acl.Access {
	twin := page.Rebase(pair.own, pair.other)
	if access := pages(twin); isClosed(access) {
		return access
	}
	if page != pair.own {
		return nil
	}
	// The top folder also answers for the pages above its twin that are not above itself.
	for above := twin.Dir(); !page.Within(above); above = above.Dir() {
		if access := pages(above); isClosed(access) {
			return access
		}
	}
	return nil
}

func isClosed(access *acl.Access) bool { return access != nil && access.Isolated }
