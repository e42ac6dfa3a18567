package history

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/content"
	"github.com/stet-content/stet/internal/guard"
)

// A Place is where a file would be today that was somewhere at an earlier commit.
type Place struct {
	Path content.Path
	// Lost holds the deletions of the pages above it that live no longer has, nearest first.
	Lost []Entry
}

// PlaceToday follows the pages above path, as they were after a commit, through their later moves.
func (p *Past) PlaceToday(path content.Path, seq Seq) Place {
	then := p.Tree(seq)
	var lost []Entry
	for folder := path.Dir(); folder != ""; folder = folder.Dir() {
		page := then.PageRecord(folder)
		if page == nil {
			continue
		}
		now := p.Now(p.lastAt(page.Path, seq))
		if now.Live() && p.live.Policy.IsPageRecord(now.Path) {
			return Place{path.Rebase(folder, now.Path.Dir()), lost}
		}
		if now.Deleted() {
			lost = append(lost, now)
		}
	}
	return Place{path, lost}
}

// Allows reports whether a user holds a right today on the record whose last
// entry is now: at its live place or, if it is deleted, where it last was.
func (p *Past) Allows(g guard.Guard, right acl.Right, now Entry) bool {
	if g.IsAdmin() || !now.Deleted() {
		return g.Allows(right, now.Path)
	}
	place := p.PlaceToday(now.Path, now.Seq-1)
	if !g.Allows(right, place.Path) {
		return false
	}
	// To delete a page that shut others out must not show them what it held.
	shut := false
	for _, page := range place.Lost {
		if file := p.live.Describe(page.Path, page.File); file != nil && file.Access != nil {
			g, shut = g.WithMovedPage(page.Path.Dir(), file.Access), shut || file.Access.Isolated
		}
	}
	return !shut || g.Allows(right, now.Path)
}
