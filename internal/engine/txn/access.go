package txn

import (
	"slices"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
)

// Admit lets in the workspace's members, and as guests those who review its drafts.
func (w *Workspace) Admit() error {
	refusal := w.Tx.Guard.NeedMembership(w.Name())
	w.Guest = refusal != nil
	if w.Guest && !slices.ContainsFunc(w.State.Drafts, w.Shows) {
		return refusal
	}
	return nil
}

// Reads reports whether the user may read the file at a path of the workspace.
func (w *Workspace) Reads(path content.Path) bool {
	tx := w.Tx
	if w.IsLive() {
		return tx.ReadsAll || tx.Guard.ReadsPublished(path)
	}
	// Rights are those of the file's place on live, so a move does not open it to others.
	allowed := tx.ReadsAll || tx.Guard.Allows(acl.Read, w.PlaceOf(path))
	return allowed && !tx.Guard.HiddenByDeletedPage(w.Sides, path)
}

// Shows reports whether the user may see a draft.
func (w *Workspace) Shows(d *draft.Draft) bool {
	tx := w.Tx
	if w.Guest && !tx.Guard.IsNamedReviewer(w.Review(d)) {
		return false
	}
	allowed := tx.ReadsAll || tx.Guard.Allows(acl.Read, w.LivePlace(d))
	return allowed && !tx.Guard.HiddenByDeletedPage(w.Sides, d.Path())
}

// ShowsFile reports whether the user may see the workspace's file at path, be it a draft or not.
func (w *Workspace) ShowsFile(path content.Path) bool {
	if d := w.State.At(path); d != nil {
		return w.Shows(d)
	}
	return w.Reads(path)
}

// Shown returns those of drafts that the user may see.
func (w *Workspace) Shown(drafts []*draft.Draft) []*draft.Draft {
	return slices.DeleteFunc(slices.Clone(drafts), func(d *draft.Draft) bool { return !w.Shows(d) })
}
