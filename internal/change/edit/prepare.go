package edit

import (
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// Prepare completes the edits with those that follow from them, and works out
// each one's draft and transition. An edit that cannot be made at all gets Problems.
func (ed *Editor) Prepare(edits []*Edit) ([]*Edit, error) {
	ed.placeDrops(edits)
	edits = ed.carryTranslations(edits)
	for _, e := range edits {
		e.rewrites = !e.To.IsZero() && e.From != nil && (e.From.Work.IsZero() || e.To.File != e.From.Work.File)
		ed.keepID(e)
	}
	ed.findObstacles(edits)
	tree, err := ed.tree(Accepted(edits))
	if err != nil {
		return nil, err
	}
	ed.relate(edits, ed.Work.Other(tree))
	byPath := make(map[content.Path]*Edit, len(edits))
	for _, e := range edits {
		byPath[e.To.Path] = e
	}
	for _, e := range edits {
		ed.advance(e, ed.key(e, byPath))
	}
	return edits, ed.Live.Err()
}

// Accepted returns the edits that have no problems.
func Accepted(edits []*Edit) []*Edit {
	return slices.DeleteFunc(slices.Clone(edits), func(e *Edit) bool { return len(e.Problems) > 0 })
}

// carryTranslations moves and marks translations with their originals.
func (ed *Editor) carryTranslations(edits []*Edit) []*Edit {
	byOld := map[content.Path]*Edit{}
	for _, e := range edits {
		byOld[e.was().Path] = e
	}
	for _, e := range edits {
		to := ed.destination(e).Path
		if e.was().IsZero() || e.From.Lang != "" || to == e.was().Path {
			continue
		}
		for _, t := range ed.Work.Translations(e.was().Path) {
			along := byOld[t.Path]
			if along == nil {
				along = &Edit{From: ed.DraftAt(t.Path), To: draft.Placed{Path: t.Path, File: t.File}}
				edits = append(edits, along)
			}
			switch along.carried, along.group, e.group = true, e.was().Path, e.was().Path; {
			case along.To.Path != t.Path:
			case to != "":
				along.To.Path = ed.Live.Policy.Translation(to, t.Lang)
			case e.Drop:
				along.To, along.Drop = draft.Placed{}, true
			case len(along.Sources) == 0:
				along.To = draft.Placed{}
			}
		}
	}
	return edits
}

// keepID writes a record's ID into it where its path would no longer give it.
func (ed *Editor) keepID(e *Edit) {
	if e.To.IsZero() || e.From != nil && !e.Moves() {
		return
	}
	to := ed.Work.Describe(e.To.Path, e.To.File)
	switch {
	case !to.HoldsID || to.Lang != "":
	case e.From == nil:
		// A clash would otherwise change the ID of the record that is there already.
		if owner := ed.Live.Find(content.Key{ID: to.ID}); !to.Written && owner != "" && ed.ID(to) != to.ID && !ed.Live.Entry(owner).Written {
			ed.writeID(e, to, ed.ID(to))
		}
	case e.To.Path == e.From.Base.Path:
		ed.unwriteID(e, to)
	case !to.Written && to.ID != e.From.ID && e.From.WasLive():
		ed.writeID(e, to, e.From.ID)
	}
}

func (ed *Editor) writeID(e *Edit, to *index.Entry, id content.ID) {
	data, err := record.Set(to.Path, ed.Work.Data(to.File), to.Type.ID, record.Text(string(id)), ed.Work.Limits)
	if err != nil {
		e.Problems.Add(problem.From(merge.Unkeepable(err, to.Path, to.Type.ID))...)
		return
	}
	e.To.Hash = ed.Batch.AddBlob(data)
	e.Notes = append(e.Notes, fmt.Sprintf("wrote %s: %s into %s, so that no ID changes", to.Type.ID, id, to.Path))
}

// unwriteID undoes writeID for a record that is moved back.
func (ed *Editor) unwriteID(e *Edit, to *index.Entry) {
	base := e.From.Base
	data, err := record.Set(base.Path, ed.Work.Data(base.File), to.Type.ID, record.Text(string(e.From.ID)), ed.Work.Limits)
	if err == nil && repo.HashBlob(data) == to.File.Hash {
		e.To.Hash = base.Hash
	}
}

// key returns the key of the edit's record. One that was never live has the key its file gives it.
func (ed *Editor) key(e *Edit, byPath map[content.Path]*Edit) content.Key {
	if e.From != nil && (e.From.Kind() != draft.New || e.To.IsZero()) {
		return e.From.Key()
	}
	to := ed.Work.Describe(e.To.Path, e.To.File)
	if original := byPath[to.Original]; to.Lang != "" && original != nil {
		return content.Key{ID: ed.key(original, byPath).ID, Lang: to.Lang}
	}
	if to.Broken && e.From != nil {
		return e.From.Key()
	}
	return content.Key{ID: ed.ID(to), Lang: to.Lang}
}
