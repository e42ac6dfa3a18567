package edit

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// A source is a record whose file changed or went, or that was marked for deletion earlier.
type source struct {
	draft  *draft.Draft
	entry  *index.Entry
	marked bool
	target *target // nil while it is unpaired
}

// A target is a changed or added file, as it is now.
type target struct {
	entry  *index.Entry
	source *source // nil while it is unpaired
}

func pair(s *source, t *target) {
	s.target = t
	t.source = s
}

// A pairing matches sources with targets.
type pairing struct {
	ed       *Editor
	sources  []*source
	targets  []*target
	targetAt map[content.Path]*target
}

// Pair says which record each changed file is: by ID first, by path second,
// and by content last. Each change's Old is what the workspace has now.
func (ed *Editor) Pair(changes []repo.Change) []*Edit {
	p := newPairing(ed, changes)
	// Files that kept both path and ID go first, so that a copy cannot take their record.
	p.byPath(func(s *source, t *target) bool { return !s.marked && t.entry.ID == s.entry.ID })
	p.byID()
	p.byPath(func(s *source, t *target) bool { return !s.marked || p.revives(s, t) })
	p.byContent(func(file *index.Entry) bool { return file.Lang == "" })
	p.besideOriginals()
	p.byContent(func(file *index.Entry) bool { return file.Lang != "" })
	return p.edits()
}

func newPairing(ed *Editor, changes []repo.Change) *pairing {
	p := &pairing{ed: ed, targetAt: map[content.Path]*target{}}
	for _, c := range changes {
		if d := ed.DraftAt(c.Path); d != nil {
			p.sources = append(p.sources, &source{draft: d, entry: ed.Work.Entry(c.Path)})
		}
		if !c.New.IsZero() {
			t := &target{entry: ed.Work.Describe(c.Path, c.New)}
			p.targets = append(p.targets, t)
			p.targetAt[c.Path] = t
		}
	}
	if len(p.targets) == 0 {
		return p
	}
	// A move may be saved in two parts: first the delete, and now the new file.
	for _, d := range ed.State.Drafts {
		if d.Kind() == draft.Deleted {
			p.sources = append(p.sources, &source{draft: d, entry: ed.entry(d.Base), marked: true})
		}
	}
	return p
}

// byPath pairs each record with the file at its path, if sameRecord agrees.
func (p *pairing) byPath(sameRecord func(*source, *target) bool) {
	for _, s := range p.sources {
		t := p.targetAt[s.entry.Path]
		if t != nil && s.target == nil && t.source == nil && sameRecord(s, t) {
			pair(s, t)
		}
	}
}

// revives reports whether a file at a marked record's path is that record
// again. One with another ID is a new record, as is its translation.
func (p *pairing) revives(s *source, t *target) bool {
	if t.entry.Lang == "" {
		return !t.entry.IDWritten
	}
	if original := p.targetAt[t.entry.Original]; original != nil {
		return original.source != nil && original.source.draft.ID == s.draft.ID
	}
	original := p.ed.DraftAt(t.entry.Original)
	return original == nil || original.ID == s.draft.ID
}

// byID pairs each file that holds an ID with the record that has it.
func (p *pairing) byID() {
	unpaired := map[content.Key]*source{}
	// Backwards, so that the first of two sources with one key wins.
	for _, s := range slices.Backward(p.sources) {
		if s.target == nil && s.entry.Record {
			unpaired[s.draft.Key()] = s
		}
	}
	// A draft whose ID field was edited is known by the new ID too.
	for _, s := range slices.Backward(p.sources) {
		key := content.Key{ID: s.entry.ID, Lang: s.entry.Lang}
		if s.target == nil && s.entry.IDWritten && unpaired[key] == nil {
			unpaired[key] = s
		}
	}
	for _, t := range p.targets {
		s := unpaired[content.Key{ID: t.entry.ID, Lang: t.entry.Lang}]
		if s != nil && t.entry.IDWritten && s.target == nil && t.source == nil {
			pair(s, t)
		}
	}
}

// besideOriginals pairs a translation with the file beside where its original went.
func (p *pairing) besideOriginals() {
	newPaths := map[content.Path]content.Path{}
	for _, s := range p.sources {
		if s.target != nil {
			newPaths[s.entry.Path] = s.target.entry.Path
		}
	}
	for _, s := range p.sources {
		original := newPaths[s.entry.Original]
		if s.target != nil || s.entry.Lang == "" || original == "" {
			continue
		}
		t := p.targetAt[p.ed.Live.Policy.Names.Follow(s.entry.Path, s.entry.Original, original)]
		if t != nil && t.source == nil {
			pair(s, t)
		}
	}
}

// edits returns one edit for each target, and a delete for each source that is left over.
func (p *pairing) edits() []*Edit {
	var edits []*Edit
	for _, t := range p.targets {
		e := &Edit{To: draft.Placed{Path: t.entry.Path, File: t.entry.File}, Sources: []content.Path{t.entry.Path}}
		if s := t.source; s != nil {
			e.From = s.draft
			if !s.marked && s.entry.Path != t.entry.Path {
				e.Sources = append(e.Sources, s.entry.Path)
			}
		}
		edits = append(edits, e)
	}
	for _, s := range p.sources {
		if s.target == nil && !s.marked {
			edits = append(edits, &Edit{From: s.draft, Sources: []content.Path{s.entry.Path}})
		}
	}
	return edits
}
