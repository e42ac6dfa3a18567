// Package merge works out what live would be with a workspace's drafts in it.
// It matches records by ID, decides where each one ends up, merges its fields,
// and keeps live's IDs and unique values. It checks no rights and writes no refs.
package merge

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
)

// Sides are live and one workspace. The third side of each merge is the draft's own base.
type Sides struct {
	Live  *index.View
	Work  index.Tree
	State *draft.State

	based        []*draft.Draft // the drafts that have a base
	counterparts map[*draft.Draft]*index.Entry
	liveFolders  map[content.Path]liveFolder
	basePages    map[content.Path]*draft.Draft
	workPages    map[content.Path]*index.Entry
	allMoves     *folderMoves
}

// NewSides returns the sides for a workspace in state whose branch holds work.
func NewSides(live *index.View, work index.Tree, state *draft.State) *Sides {
	return &Sides{
		Live: live, Work: work, State: state,
		based:        slices.DeleteFunc(slices.Clone(state.Drafts), func(d *draft.Draft) bool { return d.Base.IsZero() }),
		counterparts: map[*draft.Draft]*index.Entry{},
		liveFolders:  map[content.Path]liveFolder{},
		workPages:    map[content.Path]*index.Entry{},
	}
}

// DraftAt returns the draft of the workspace's file at path. For a file that
// has none it makes an empty one, without a version. It is nil if no file is there.
func (s *Sides) DraftAt(path content.Path) *draft.Draft {
	if d := s.State.At(path); d != nil {
		return d
	}
	if s.State.Name == content.Live && s.Work.Hash == s.Live.Hash && len(s.State.Drafts) == 0 {
		// The index knows a live record's ID, which saves parsing it.
		if key, isRecord := s.Live.Identify(path); isRecord && key.Lang == "" {
			placed := draft.Placed{Path: path, File: s.Work.File(path)}
			return &draft.Draft{ID: key.ID, Base: placed, Work: placed}
		}
	}
	e := s.Work.Entry(path)
	if e == nil {
		return nil
	}
	placed := draft.Placed{Path: path, File: e.File}
	return &draft.Draft{ID: s.ID(e), Lang: e.Lang, Base: placed, Work: placed}
}

// ID returns the ID that e, a file without a base of its own, has in the workspace.
func (s *Sides) ID(e *index.Entry) content.ID {
	if e.Lang != "" {
		if original := s.DraftAt(e.Original); original != nil {
			return original.ID
		}
		if marked := s.State.From(e.Original); marked != nil {
			return marked.ID
		}
	}
	if e.Written || !e.Record {
		return e.ID
	}
	clashes := slices.ContainsFunc(s.Live.Claims(e.ID), func(c index.Claim) bool {
		return c.Path != e.Original && s.Work.Has(c.Path)
	}) || slices.ContainsFunc(s.State.Keyed(content.Key{ID: e.ID}), func(d *draft.Draft) bool {
		return !d.Work.IsZero() && d.Work.Path != e.Original
	})
	if clashes {
		return content.ID(e.Original)
	}
	return e.ID
}

// Counterpart returns the live record that d is a draft of. It is nil for a
// new record, and for one that live has deleted.
func (s *Sides) Counterpart(d *draft.Draft) *index.Entry {
	if d.Base.IsZero() {
		return nil
	}
	e, known := s.counterparts[d]
	if !known {
		if e = s.byIdentity(d); e == nil {
			e = s.byPage(d)
		}
		s.counterparts[d] = e
	}
	return e
}

// byIdentity looks for d's record by its ID first and its path second.
func (s *Sides) byIdentity(d *draft.Draft) *index.Entry {
	base, there := s.Live.Describe(d.Base.Path, d.Base.File), s.Live.Entry(d.Base.Path)
	if base == there && (base.Lang == "" || s.Live.Key(base.Path).ID == d.ID) {
		return there
	}
	id := d.ID
	if base.Written && base.Lang == "" {
		id = base.ID // the policy may have named another ID field since the draft began
	}
	if holder := s.holder(id, base.Original); holder != "" && base.Record {
		if base.Lang != "" {
			holder = s.Live.Policy.Translation(holder, base.Lang)
		}
		return s.Live.Entry(holder)
	}
	if there != nil && s.sameByPath(base, there) {
		return there
	}
	return nil
}

// holder returns the live original that holds id, preferring the one at near.
func (s *Sides) holder(id content.ID, near content.Path) content.Path {
	var first content.Path
	for _, claim := range s.Live.Claims(id) {
		if claim.Written && (first == "" || claim.Path == near) {
			first = claim.Path
		}
	}
	return first
}

// sameByPath reports whether two files at one path are one record: no ID says otherwise.
func (s *Sides) sameByPath(base, live *index.Entry) bool {
	if live.Lang != "" {
		original := s.Live.Entry(live.Original)
		return original == nil || !original.Written
	}
	return base.Broken || live.Broken || !base.HoldsID && !base.Written || !base.Written && !live.Written
}

// byPage finds a file that is known by path alone under the page that live moved.
func (s *Sides) byPage(d *draft.Draft) *index.Entry {
	moved := s.onLive(d.Base.Path.Dir()).path.Join(d.Base.Path.Name())
	if moved == d.Base.Path {
		return nil
	}
	base, there := s.Live.Describe(d.Base.Path, d.Base.File), s.Live.Entry(moved)
	if there != nil && s.sameByPath(base, there) {
		return there
	}
	return nil
}

// LivePlace returns the path whose live permissions decide for d: where live
// has its record, where it last was, or where a new one would go.
func (s *Sides) LivePlace(d *draft.Draft) content.Path {
	if _, lang := s.Live.Policy.Split(d.Base.Path); lang == "" && !d.Base.IsZero() && s.Live.File(d.Base.Path) == d.Base.File {
		return d.Base.Path // live has not touched it, so it need not be parsed
	}
	if live := s.Counterpart(d); live != nil {
		return live.Path
	}
	if !d.Base.IsZero() {
		return s.onLive(d.Base.Path.Dir()).path.Join(d.Base.Path.Name())
	}
	return s.LiveFolder(d.Work.Path.Dir()).Join(d.Work.Path.Name())
}

// PlaceOf is LivePlace for any path of the workspace.
func (s *Sides) PlaceOf(path content.Path) content.Path {
	d := s.State.At(path)
	if d == nil {
		if file := s.Work.File(path); !file.IsZero() && file == s.Live.File(path) {
			return path
		}
		if d = s.DraftAt(path); d == nil {
			d = s.State.From(path)
		}
	}
	if d != nil {
		return s.LivePlace(d)
	}
	if s.Live.Has(path) {
		return path
	}
	return s.LiveFolder(path.Dir()).Join(path.Name())
}

// LiveFolder returns where live has a folder of the workspace, whichever of the two moved it.
func (s *Sides) LiveFolder(folder content.Path) content.Path {
	return s.onLive(s.BaseFolder(folder)).path
}

// BaseFolder returns where a folder of the workspace was before the workspace moved it.
func (s *Sides) BaseFolder(folder content.Path) content.Path { return s.moves().back(folder) }

// Places returns the paths whose stages apply to d, as far as that is known without a merge.
func (s *Sides) Places(d *draft.Draft) []content.Path {
	places := []content.Path{s.LivePlace(d)}
	switch folder := d.Work.Path.Dir(); {
	case d.Work.IsZero() || d.Kind() == draft.Modified:
	case s.BaseFolder(folder) != folder:
		places = append(places, d.Work.Path)
	default:
		places = append(places, s.LiveFolder(folder).Join(d.Work.Path.Name()))
	}
	return places
}

// WorkPage returns the record of one of the workspace's pages, or nil.
func (s *Sides) WorkPage(folder content.Path) *index.Entry {
	page, known := s.workPages[folder]
	if !known {
		page = s.Work.PageRecord(folder)
		s.workPages[folder] = page
	}
	return page
}

// PageDraft returns the draft of a page's record, marked or not, or nil if it has none.
func (s *Sides) PageDraft(folder content.Path) *draft.Draft {
	if page := s.WorkPage(folder); page != nil {
		return s.State.At(page.Path)
	}
	if d := s.basePage(folder); d != nil && d.Kind() == draft.Deleted {
		return d
	}
	return nil
}
