package guard

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
)

// HiddenByDeletedPage reports whether a workspace's file is in a page that live has deleted,
// and whose inherit: false kept the user out. A workspace that is behind, or that
// brings the page back, still has the file, and the delete must not expose it.
func (g Guard) HiddenByDeletedPage(s *merge.Sides, path content.Path) bool {
	if g.IsAdmin() {
		return false
	}
	names := g.live.Policy.Names
	if original := names.OriginalPlace(path); original != path && g.HiddenByDeletedPage(s, original) {
		return true
	}
	// base is the file's page as it was before the workspace moved anything.
	base := s.BaseFolder(names.Page(path))
	if d := s.State.At(path); d != nil && !d.Base.IsZero() {
		base = names.Page(d.Base.Path)
	}
	if g.live.IsFolder(base) {
		return false
	}
	// Give each deleted page above the file the _access that it had, then ask again.
	place := s.PlaceOf(path)
	closed := false
	for page := names.Page(place); !g.live.IsFolder(page); page = page.Dir() {
		if access := baseAccess(s, base); access != nil {
			g = g.WithMovedPage(page, access)
			closed = closed || access.Isolated
		}
		base = base.Dir()
	}
	return closed && !g.Allows(acl.Read, place)
}

// baseAccess returns a page's _access as the workspace last had it from live.
// What a draft makes of the field does not count.
func baseAccess(s *merge.Sides, page content.Path) *acl.Access {
	if record := s.Work.AccessRecord(page); record != nil {
		d := s.State.At(record.Path)
		if d == nil {
			return record.Access
		}
		if d.Kind() == draft.New && !d.LastLive.IsZero() {
			// The draft brings a deleted page back.
			return s.Work.Describe(record.Path, d.LastLive).Access
		}
	}
	// The workspace has edited, moved or deleted the page's record.
	for _, path := range s.Live.Policy.Names.PageRecordPaths(page) {
		if d := s.State.From(path); d != nil {
			return s.Work.Describe(d.Base.Path, d.Base.File).Access
		}
	}
	return nil
}
