package merge

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// Dropped says what the workspace holds for each of the drafts once they are
// dropped together: live's file, on the page that the record started from. That
// is not always live's path, as either side may have moved the page since.
func (s *Sides) Dropped(drafts []*draft.Draft) map[*draft.Draft]draft.Placed {
	back := make(map[*draft.Draft]draft.Placed, len(drafts))
	for _, d := range drafts {
		back[d] = draft.Placed{}
	}
	stays := func(d *draft.Draft) bool { _, dropped := back[d]; return !dropped }
	moves := s.moves().only(stays)
	var gone []*draft.Draft // pages that live has deleted
	for _, d := range drafts {
		switch live := s.Counterpart(d); {
		case marksUnseen(d):
		case live != nil:
			back[d] = draft.Placed{Path: s.follow(d, moves, stays), File: live.File}
		case s.isPage(d.Base) || s.isHeld(d):
			// Live has deleted it, but the workspace may have files that need it. An update removes them together.
			back[d] = draft.Placed{Path: s.follow(d, moves, stays), File: d.Base.File}
			if !s.isHeld(d) {
				gone = append(gone, d)
			}
		}
	}
	// Deepest first, as a subpage that stays needs the pages above it.
	slices.SortFunc(gone, func(a, b *draft.Draft) int { return cmp.Compare(len(back[b].Path.Dir()), len(back[a].Path.Dir())) })
	for _, page := range gone {
		if !s.isNeeded(page, back) {
			back[page] = draft.Placed{}
		}
	}
	return back
}

// isNeeded reports whether any file stays under a dropped page, or any draft began there.
func (s *Sides) isNeeded(page *draft.Draft, back map[*draft.Draft]draft.Placed) bool {
	folder := back[page].Path.Dir()
	for _, under := range []content.Path{page.Path().Dir(), folder} {
		for path := range s.Work.Files(under) {
			if _, dropped := back[s.State.At(path)]; !dropped {
				return true
			}
		}
	}
	return slices.ContainsFunc(s.State.Drafts, func(d *draft.Draft) bool {
		if placed, dropped := back[d]; dropped {
			return d != page && !placed.IsZero() && placed.Path.Within(folder)
		}
		return !d.Base.IsZero() && d.Base.Path.Within(page.Base.Path.Dir())
	})
}

// isHeld reports whether the original d has a translation with a draft of its own.
func (s *Sides) isHeld(d *draft.Draft) bool {
	for _, t := range s.Work.Translations(d.Work.Path) {
		if own := s.State.At(t.Path); own != nil && !d.Base.IsZero() && own.Work.File != own.Base.File {
			return true
		}
	}
	return false
}

// Without returns the workspace's state once the drafts that published picks
// have gone live. The rest start from where the published moves took them.
func (s *Sides) Without(published func(*draft.Draft) bool) *draft.State {
	moves := s.moves().only(published)
	var left []*draft.Draft
	for _, d := range s.State.Drafts {
		if published(d) {
			continue
		}
		if d.Base.IsZero() {
			left = append(left, d)
			continue
		}
		base := draft.Placed{Path: s.follow(d, moves, published), File: d.Base.File}
		switch {
		case base == d.Base:
			left = append(left, d)
		case base != d.Work:
			left = append(left, d.Rebased(base, d.Work, moves.forward(d.Under)))
		}
	}
	return s.State.With(left)
}
