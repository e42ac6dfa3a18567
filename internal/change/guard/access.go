package guard

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
)

// WithAccess returns a guard for which one page has the given _access in place of live's.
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

// WithMovedPage is WithAccess for a page that live does not have at this path,
// such as one that a draft moves here. The guard treats it as live.
func (g Guard) WithMovedPage(page content.Path, access *acl.Access) Guard {
	g = g.WithAccess(page, access)
	g.movedPages = append(slices.Clip(g.movedPages), page)
	return g
}

// AllowsDraft is Allows for a draft. A page's record goes by access, its own
// _access, and what it inherits on live. Any other file goes by its live page.
func (g Guard) AllowsDraft(right acl.Right, path content.Path, isPageRecord bool, access *acl.Access) bool {
	if !isPageRecord {
		return g.Allows(right, path)
	}
	target := g.fileTarget(path)
	own := g.WithAccess(target.Page, access)
	if own.rules.Allows(g.User, right, target) {
		return true
	}
	isolated := access != nil && access.Isolated
	if isolated || g.live.IsFolder(target.Page) {
		return false
	}
	// A page that is not live yet is also covered as its nearest live page is.
	return own.Allows(right, path)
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
	return a.Isolated == b.Isolated && slices.EqualFunc(a.Grants, b.Grants, sameGrant)
}

func sameGrant(a, b acl.Grant) bool {
	sameFiles := a.Scope == b.Scope && slices.Equal(a.Types, b.Types) && slices.Equal(a.Languages, b.Languages)
	return sameFiles && a.To == b.To && slices.Equal(a.Allow, b.Allow)
}
