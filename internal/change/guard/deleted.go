package guard

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
)

// ShutOut reports whether a workspace's file is in a page that live has deleted,
// and whose inherit: false kept the user out. A workspace that is behind, or that
// brings the page back, has it still, and the delete must not open it.
func (g Guard) ShutOut(s *merge.Sides, path content.Path) bool {
	if g.IsAdmin() {
		return false
	}
	base := s.BaseFolder(path.Dir())
	if d := s.State.At(path); d != nil && !d.Base.IsZero() {
		base = d.Base.Path.Dir()
	}
	if g.live.IsFolder(base) {
		return false
	}
	place, closed := s.PlaceOf(path), false
	for page := place.Dir(); !g.live.IsFolder(page); page, base = page.Dir(), base.Dir() {
		if access := baseAccess(s, base); access != nil {
			g, closed = g.WithMovedPage(page, access), closed || access.Isolated
		}
	}
	return closed && !g.Allows(acl.Read, place)
}

// baseAccess returns a page's _access as the workspace last had it from live. A draft's has no say.
func baseAccess(s *merge.Sides, folder content.Path) *acl.Access {
	if page := s.WorkPage(folder); page != nil {
		if d := s.State.At(page.Path); d == nil {
			return page.Access
		} else if d.Kind() == draft.New && !d.LastLive.IsZero() {
			return s.Work.Describe(page.Path, d.LastLive).Access
		}
	}
	for _, name := range []string{"index.yaml", "index.yml", "index.md"} {
		if d := s.State.From(folder.Join(name)); d != nil {
			return s.Work.Describe(d.Base.Path, d.Base.File).Access
		}
	}
	return nil
}
