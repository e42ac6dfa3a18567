package edit

import (
	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

// placeDiscards works out which file each discard puts back, and where.
func placeDiscards(ed *Editor, edits []*Edit) {
	var discarded []*draft.Draft
	for _, e := range edits {
		if e.Drop {
			discarded = append(discarded, e.From)
		}
	}
	if len(discarded) == 0 {
		return
	}
	restored := ed.Dropped(discarded)
	for _, e := range edits {
		e.afterDiscard = restored[e.From]
	}
}

// planDiscard leaves the record without a draft, unless its page or its original
// is still moved. It then gets a draft that is only that move.
func planDiscard(ed *Editor, e *Edit) {
	e.Right = acl.Edit
	e.Draft = nil
	e.Transition = status.Transition{
		From:   e.review.Status,
		Before: []status.Event{status.Discarding},
		After:  []status.Event{status.Discarded},
	}
	restored := e.afterDiscard
	if restored.IsZero() || restored.Path == e.From.Base.Path {
		return
	}
	e.Notes = append(e.Notes, string(restored.Path)+" still moves with its page or its original; discard that to undo the move")
	e.Draft = &draft.Draft{
		ID:      e.From.ID,
		Lang:    e.From.Lang,
		Base:    draft.Placed{Path: e.From.Base.Path, File: restored.File},
		Work:    restored,
		Version: draft.NewVersion(),
		Status:  status.Draft,
		Time:    ed.Now,
		Authors: []content.User{ed.Guard.User},
	}
}
