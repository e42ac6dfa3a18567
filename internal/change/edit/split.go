package edit

import (
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
)

// Split returns the edits that make a move which was matched by likeness what it
// may have been instead: the delete of one record, and a new one.
func (ed *Editor) Split(d *draft.Draft) []*Edit {
	edits := []*Edit{{From: d}, {To: ed.withoutAddedID(d)}}
	for _, file := range ed.Work.Translations(d.Work.Path) {
		// A translation that only went along is the old record's, and is deleted with it.
		t := ed.DraftAt(file.Path)
		if t.Work.File != t.Base.File {
			edits = append(edits, &Edit{From: t}, &Edit{To: t.Work})
		}
	}
	return edits
}

// withoutAddedID returns d's file without the ID that its move wrote into it, if any.
func (ed *Editor) withoutAddedID(d *draft.Draft) draft.Placed {
	placed := d.Work
	file := ed.entry(placed)
	if !file.IDWritten || file.ID != d.ID {
		return placed
	}
	if data, err := record.Unset(file.Path, ed.Work.Data(file.File), file.Type.ID, ed.Work.Limits); err == nil {
		placed.Hash = ed.Batch.AddBlob(data)
	}
	return placed
}
