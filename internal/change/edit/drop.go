package edit

import (
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// placeDrops works out where each discarded record goes back to.
func (ed *Editor) placeDrops(edits []*Edit) {
	var dropped []*draft.Draft
	for _, e := range edits {
		if e.Drop {
			dropped = append(dropped, e.From)
		}
	}
	if len(dropped) == 0 {
		return
	}
	back := ed.Dropped(dropped)
	for _, e := range edits {
		e.back = back[e.From]
	}
}

// afterDrop returns the draft that a discarded record keeps because its page or its original still moves.
func (ed *Editor) afterDrop(e *Edit) *draft.Draft {
	from := e.From.Base.Path
	if e.back.IsZero() || e.back.Path == from {
		return nil
	}
	e.Notes = append(e.Notes, string(e.back.Path)+" still moves with its page or its original; discard that to undo the move")
	return &draft.Draft{
		ID: e.From.ID, Lang: e.From.Lang, Base: draft.Placed{Path: from, File: e.back.File}, Work: e.back,
		Version: draft.NewVersion(), Status: status.Draft, Time: ed.Now, Authors: []content.User{ed.Guard.User},
	}
}
