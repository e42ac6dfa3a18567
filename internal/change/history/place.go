package history

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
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

// place also follows the pages above the counterpart of a path in a language folder.
func (p *Past) place(path content.Path, seq Seq, undoing bool) Place {
	own := p.followPages(path, seq, undoing)
	branch, ok := p.live.Policy.Names.BranchOf(path)
	if !ok {
		return own
	}
	original := p.followPages(branch.ToOriginal(path), seq, undoing)
	own.Lost = append(own.Lost, original.Lost...)
	if own.Path == path && original.Path.Within(branch.Original) {
		own.Path = branch.ToTranslation(original.Path)
	}
	return own
}

func (p *Past) followPages(path content.Path, seq Seq, undoing bool) Place {
	then := p.Tree(seq)
	place := Place{Path: path}
	for folder := path.Dir(); folder != ""; folder = folder.Dir() {
		page := then.AccessRecord(folder)
		if page == nil {
			continue
		}
		now := p.Now(p.lastAt(page.Path, seq))
		if undoing && p.isPutBack(now, seq+1) {
			continue
		}
		if now.Deleted() && page.Access == nil && p.Tree(now.Seq).IsFolder(now.Path.Dir()) {
			continue // only the page's record was deleted
		}
		if now.Deleted() {
			place.Lost = append(place.Lost, LostPage{now, folder})
		} else if now.Live() && p.live.Policy.Names.IsPageRecord(now.Path) {
			// The nearest page that is still live decides where the path is.
			place.Path = path.Rebase(folder, now.Path.Dir())
			for i, lost := range place.Lost {
				place.Lost[i].Folder = lost.Folder.Rebase(folder, now.Path.Dir())
			}
			break
		}
	}
	return place
}

// isPutBack reports whether undoing a commit moves or restores the record whose last entry is now.
func (p *Past) isPutBack(now Entry, undone Seq) bool {
	made := p.AsOf(now.Thread, undone)
	if made.Seq != undone {
		return false
	}
	if made.Deleted() {
		return now.Seq == undone
	}
	return made.Kind == draft.Moved && now.Live() && now.Path == made.Path
}

// LastPlace is PlaceToday for a deleted record. A translation's is beside its original.
func (p *Past) LastPlace(deletion Entry) Place {
	if deletion.Lang != "" {
		original := p.live.Find(deletion.Key().Original())
		if original != "" && p.LastAt(original) == p.originalOf(deletion) {
			return Place{Path: p.BesideOriginal(deletion, original)}
		}
	}
	return p.PlaceToday(deletion.Path, deletion.Seq-1)
}

func (p *Past) originalOf(translation Entry) Thread {
	return p.lastAt(p.formerOriginal(translation), translation.Seq-1)
}

// BesideOriginal returns where a deleted translation belongs, now that its original is at a path.
func (p *Past) BesideOriginal(deletion Entry, original content.Path) content.Path {
	return p.live.Policy.Names.Follow(deletion.Path, p.formerOriginal(deletion), original)
}

// formerOriginal returns where a translation's original was before the entry's commit.
func (p *Past) formerOriginal(translation Entry) content.Path {
	return p.Tree(translation.Seq - 1).Original(translation.Path)
}
