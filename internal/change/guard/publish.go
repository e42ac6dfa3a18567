package guard

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// A Publication is one record on its way to live.
type Publication struct {
	Workspace content.Workspace
	Live      content.Path // where live has it; "" for a new record
	Result    content.Path // where the merge puts it; "" for a deleted one
	Shown     content.Path // the path that problems name
	// Page marks a page's record, which is judged by Access, its merged _access.
	Page   bool
	Access *acl.Access
	// Right is the one that publishing needs: publish, unless a hook asks for another.
	Right acl.Right
}

// NeedToPublish lists the rights that the user lacks to publish one record.
// They need publish, read and edit, both where it is and where it goes.
func (g Guard) NeedToPublish(p Publication) problem.List {
	if g.IsAdmin() {
		return nil
	}
	// Owning the workspace stands in for the right to publish, and for no other.
	publishesAsOwner := p.Right == acl.Publish && g.Owns(p.Workspace)
	var list problem.List
	for _, place := range []content.Path{p.Live, p.Result} {
		if place == "" {
			continue
		}
		if !publishesAsOwner {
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
