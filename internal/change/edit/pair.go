package edit

import (
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// A source is a record whose file changed or went, or one that was marked earlier.
type source struct {
	draft  *draft.Draft
	entry  *index.Entry
	marked bool
	target *target
}

// A target is a file as it is now.
type target struct {
	entry  *index.Entry
	source *source
}

type pairing struct {
	*Editor
	sources []*source
	targets []*target
	at      map[content.Path]*target
}

// Pair says which record each changed file is: by ID first, by path second,
// and by content last. Each change's Old is what the workspace has now.
func (ed *Editor) Pair(changes []repo.Change) []*Edit {
	p := &pairing{Editor: ed, at: map[content.Path]*target{}}
	for _, c := range changes {
		if d := ed.DraftAt(c.Path); d != nil {
			p.sources = append(p.sources, &source{draft: d, entry: ed.Work.Entry(c.Path)})
		}
		if !c.New.IsZero() {
			p.at[c.Path] = &target{entry: ed.Work.Describe(c.Path, c.New)}
			p.targets = append(p.targets, p.at[c.Path])
		}
	}
	for _, d := range ed.State.Drafts {
		if d.Kind() == draft.Deleted && len(p.targets) > 0 {
			p.sources = append(p.sources, &source{draft: d, entry: ed.Work.Describe(d.Base.Path, d.Base.File), marked: true})
		}
	}
	p.byPath(func(s *source, t *target) bool { return !s.marked && t.entry.ID == s.entry.ID })
	p.byID()
	p.byPath(func(s *source, t *target) bool { return !s.marked || p.revives(s, t) })
	p.byContent(false)
	p.besideOriginals()
	p.byContent(true)
	return p.edits()
}

func (p *pairing) byPath(same func(*source, *target) bool) {
	for _, s := range p.sources {
		if t := p.at[s.entry.Path]; t != nil && s.target == nil && t.source == nil && same(s, t) {
			s.target, t.source = t, s
		}
	}
}

// revives reports whether a file at a marked record's path is that record
// again. One with another ID is a new record, as is its translation.
func (p *pairing) revives(s *source, t *target) bool {
	if t.entry.Lang == "" {
		return !t.entry.Written
	}
	if original := p.at[t.entry.Original]; original != nil {
		return original.source != nil && original.source.draft.ID == s.draft.ID
	}
	original := p.DraftAt(t.entry.Original)
	return original == nil || original.ID == s.draft.ID
}

func (p *pairing) byID() {
	free := map[content.Key]*source{}
	for _, s := range slices.Backward(p.sources) {
		if s.target == nil && s.entry.Record {
			free[s.draft.Key()] = s
		}
	}
	for _, s := range slices.Backward(p.sources) {
		// A draft whose ID was edited in place is known by that one too.
		if key := (content.Key{ID: s.entry.ID, Lang: s.entry.Lang}); s.target == nil && s.entry.Written && free[key] == nil {
			free[key] = s
		}
	}
	for _, t := range p.targets {
		s := free[content.Key{ID: t.entry.ID, Lang: t.entry.Lang}]
		if s != nil && t.entry.Written && s.target == nil && t.source == nil {
			s.target, t.source = t, s
		}
	}
}

// besideOriginals pairs a translation with the file beside where its original went.
func (p *pairing) besideOriginals() {
	went := map[content.Path]content.Path{}
	for _, s := range p.sources {
		if s.target != nil {
			went[s.entry.Path] = s.target.entry.Path
		}
	}
	for _, s := range p.sources {
		if to := went[s.entry.Original]; s.target == nil && s.entry.Lang != "" && to != "" {
			if t := p.at[p.Live.Policy.Translation(to, s.entry.Lang)]; t != nil && t.source == nil {
				s.target, t.source = t, s
			}
		}
	}
}

func (p *pairing) edits() []*Edit {
	var edits []*Edit
	for _, t := range p.targets {
		e := &Edit{To: draft.Placed{Path: t.entry.Path, File: t.entry.File}, Sources: []content.Path{t.entry.Path}}
		if s := t.source; s != nil {
			if e.From = s.draft; !s.marked && s.entry.Path != t.entry.Path {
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
