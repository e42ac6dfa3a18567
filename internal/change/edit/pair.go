package edit

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/merge"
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
	entry      *index.Entry
	source     *source // nil while it is unpaired
	byLikeness bool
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

// Pair says which record each changed file is: by its ID field, then by identical
// content, then by path, and last by likeness. Each change's Old is what the workspace has now.
func (ed *Editor) Pair(changes []repo.Change) []*Edit {
	isOriginal := func(file *index.Entry) bool { return file.Lang == "" }
	isTranslation := func(file *index.Entry) bool { return file.Lang != "" }

	p := newPairing(ed, changes)
	p.byPath(staysInPlace)
	p.byID()
	p.byReturn()
	p.byIdenticalContent(isOriginal)
	p.besideOriginals()
	p.byPath(func(s *source, t *target) bool { return !s.marked || p.revives(s, t) })
	p.byExtension()
	p.byLikeness(isOriginal)
	p.besideOriginals()
	p.byIdenticalContent(isTranslation)
	p.byLikeness(isTranslation)
	return p.edits()
}

// Between is Pair for changes to any tree, read under live's policy.
func Between(live *index.View, from index.Tree, changes []repo.Change) []*Edit {
	ed := &Editor{Sides: merge.NewSides(live, from, &draft.State{})}
	return ed.Pair(changes)
}

// staysInPlace reports whether a file is the record at its path whatever other files
// hold, so that no copy can take the record: it kept its ID or its bytes, or is Stet's own.
func staysInPlace(s *source, t *target) bool {
	if s.entry.Path == content.PolicyPath || s.entry.Path == content.IDsPath {
		return true
	}
	keptID := s.entry.IDWritten && t.entry.IDWritten && t.entry.ID == s.entry.ID
	keptBytes := s.entry.File.Hash == t.entry.File.Hash
	same := keptID || keptBytes
	return same && !s.marked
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

// unpaired returns the sources, and the targets without an ID, that are left over and that include accepts.
func (p *pairing) unpaired(include func(*index.Entry) bool) ([]*source, []*target) {
	sources := slices.DeleteFunc(slices.Clone(p.sources), func(s *source) bool {
		return s.target != nil || !include(s.entry)
	})
	targets := slices.DeleteFunc(slices.Clone(p.targets), func(t *target) bool {
		return t.source != nil || t.entry.IDWritten || !include(t.entry)
	})
	if len(sources) == 0 || len(targets) == 0 {
		return nil, nil
	}
	return sources, targets
}

// byReturn pairs a record whose file went away with that file, back unchanged where it was.
// If it had been moved and edited, nothing else would tell it from a new one.
func (p *pairing) byReturn() {
	for _, s := range p.sources {
		if !s.marked || s.target != nil {
			continue
		}
		gone := p.ed.State.InterruptionOf(s.draft.Key())
		if gone == nil || !gone.Away {
			continue
		}
		t := p.targetAt[gone.Draft.Work.Path]
		if t != nil && t.source == nil && t.entry.File == gone.Draft.Work.File {
			pair(s, t)
		}
	}
}

// byExtension pairs files whose paths differ only as a.md and a.mdx do, however much else has changed.
func (p *pairing) byExtension() {
	names := p.ed.Live.Policy.Names
	sources, targets := p.unpaired(func(*index.Entry) bool { return true })
	byName := map[content.Path]*source{}
	for _, s := range sources {
		byName[names.WithUsualExtension(s.entry.Path)] = s
	}
	for _, t := range targets {
		s := byName[names.WithUsualExtension(t.entry.Path)]
		if s != nil && s.target == nil && s.entry.Path != t.entry.Path {
			pair(s, t)
		}
	}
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
		if s.target != nil && s.target.entry.Path != s.entry.Path {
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
			e.byLikeness = t.byLikeness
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
