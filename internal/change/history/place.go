package history

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A Place is where a file would be today that was somewhere at an earlier commit.
type Place struct {
	Path content.Path
	// Lost holds the pages above it that have been deleted, nearest first.
	Lost []LostPage
}

// A LostPage is the deletion of a page's record, and the folder that it would have today.
type LostPage struct {
	Entry
	Folder content.Path
}

// PlaceToday follows the pages above path, as they were after a commit, through their later moves.
func (p *Past) PlaceToday(path content.Path, seq Seq) Place { return p.place(path, seq, false) }

// PlaceUndoing is PlaceToday for a path from just before a commit that is being undone,
// so that the pages which that commit moved or deleted are back where they were.
func (p *Past) PlaceUndoing(path content.Path, undone Seq) Place {
	return p.place(path, undone-1, true)
}

func (p *Past) place(path content.Path, seq Seq, undoing bool) Place {
	then, place := p.Tree(seq), Place{Path: path}
	for folder := path.Dir(); folder != ""; folder = folder.Dir() {
		page := then.PageRecord(folder)
		if page == nil {
			continue
		}
		now := p.Now(p.lastAt(page.Path, seq))
		if undoing && p.goesBack(now, seq+1) {
			continue
		}
		if now.Deleted() {
			place.Lost = append(place.Lost, LostPage{now, folder})
		} else if now.Live() && p.live.Policy.IsPageRecord(now.Path) {
			place.Path = path.Rebase(folder, now.Path.Dir())
			for i, lost := range place.Lost {
				place.Lost[i].Folder = lost.Folder.Rebase(folder, now.Path.Dir())
			}
			break
		}
	}
	return place
}

// goesBack reports whether undoing a commit moves or restores the record whose last entry is now.
func (p *Past) goesBack(now Entry, undone Seq) bool {
	made := p.AsOf(now.Thread, undone)
	return made.Seq == undone && (made.Deleted() && now.Seq == undone || made.Kind == draft.Moved && now.Live() && now.Path == made.Path)
}

// LastPlace is PlaceToday for a deleted record. A translation's is beside its original.
func (p *Past) LastPlace(deletion Entry) Place {
	if deletion.Lang != "" {
		if original := p.live.Find(deletion.Key().Original()); original != "" && p.LastAt(original) == p.originalOf(deletion) {
			return Place{Path: p.live.Policy.Translation(original, deletion.Lang)}
		}
	}
	return p.PlaceToday(deletion.Path, deletion.Seq-1)
}

func (p *Past) originalOf(translation Entry) Thread {
	original, _ := p.live.Policy.Split(translation.Path)
	return p.lastAt(original, translation.Seq-1)
}

// Allows reports whether a user holds a right today on the record whose last
// entry is now: at its live place or, if it is deleted, where it last was.
func (p *Past) Allows(g guard.Guard, right acl.Right, now Entry) bool {
	if g.IsAdmin() || !now.Deleted() {
		return g.Allows(right, now.Path)
	}
	place := p.LastPlace(now)
	if !g.Allows(right, place.Path) {
		return false
	}
	// To delete a page that shut others out must not show them what it held.
	shut := false
	for _, page := range place.Lost {
		if file := p.live.Describe(page.Path, page.File); file != nil && file.Access != nil {
			g, shut = g.WithMovedPage(page.Folder, file.Access), shut || file.Access.Isolated
		}
	}
	return !shut || g.Allows(right, place.Path)
}

// Revived returns a deleted file at path, with its ID written in if that path would give it another.
func (p *Past) Revived(batch *repo.Batch, deletion Entry, path content.Path) (draft.Placed, error) {
	placed := draft.Placed{Path: path, File: deletion.File}
	file := p.live.Describe(path, deletion.File)
	if path == deletion.Path || !file.HoldsID || file.Written || file.Lang != "" || file.ID == deletion.ID {
		return placed, nil
	}
	data, err := record.Set(path, p.live.Data(file.File), file.Type.ID, record.Text(string(deletion.ID)), p.live.Limits)
	placed.Hash = batch.AddBlob(data)
	return placed, err
}
