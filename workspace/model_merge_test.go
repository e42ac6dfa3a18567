package workspace_test

import (
	"maps"
	"slices"
	"strings"
)

// A modelDraft is a record before and after. A new one has no base, and a marked one no work.
// One that brings a deleted record back is new, and has what that last was.
type modelDraft struct {
	base, work, last modelRecord
	under            string // the page that a marked record is deleted with
}

// movedOut reports whether a record is marked only with a page that live no longer has it under.
func (d *modelDraft) movedOut(key string, live modelTree) bool {
	return d.work == nil && d.under != "" && live[key] != nil && !live.isUnder(key, d.under)
}

// onceRestored returns what a draft that brings its record back amounts to, once live has the record again.
func (d *modelDraft) onceRestored() *modelDraft {
	base := maps.Clone(d.last)
	if place := d.work[placeAttr]; place != "" {
		base[placeAttr] = place
	}
	return &modelDraft{base: base, work: d.work}
}

func (d *modelDraft) changes(attr string) bool { return d.base[attr] != d.work[attr] }

func (d *modelDraft) kind() string {
	switch {
	case d.base == nil:
		return "new"
	case d.work == nil:
		return "deleted"
	case d.changes(placeAttr):
		return "moved"
	}
	return "modified"
}

// A modelWorkspace holds what its users have asked for and not yet published.
type modelWorkspace struct {
	name, opener string
	seen         modelSnapshot
	drafts       map[string]*modelDraft
	reviews      map[string]*modelReview
}

// A modelReview is who had a hand in a draft, and who has approved it since it last changed.
type modelReview struct{ involved, approvers []string }

func (w *modelWorkspace) review(key string) *modelReview {
	if w.reviews[key] == nil {
		w.reviews[key] = &modelReview{}
	}
	return w.reviews[key]
}

// note records that a user made the workspace's tree next.
func (w *modelWorkspace) note(next modelTree) {
	both, bases := w.seen.tree.clone(), w.seen.tree.clone()
	maps.Copy(both, next)
	for key, d := range w.drafts {
		if d.base != nil {
			bases[key] = d.base
		}
	}
	for key := range both {
		before, after := w.seen.tree[key], next[key]
		if maps.Equal(before, after) {
			continue
		}
		d := w.drafts[key]
		if d == nil {
			d = &modelDraft{base: maps.Clone(before)}
		}
		d.under = ""
		above, _ := w.seen.tree.holders(key)
		for _, page := range above {
			if after == nil && isPageKey(page) && next[page] == nil {
				d.under = page
			}
		}
		if !bases.isUnder(key, d.under) {
			d.under = ""
		}
		if w.drafts[key], d.work = d, maps.Clone(after); maps.Equal(d.base, d.work) {
			delete(w.drafts, key)
		}
	}
}

// A modelMerge is what live would be, or why it cannot.
type modelMerge struct {
	tree      modelTree
	swept     []string
	conflicts map[string]string // by key: the attribute, or what is wrong with the record
}

// merge applies the chosen drafts to live.
func (w *modelWorkspace) merge(live modelTree, chosen []string) modelMerge {
	m := modelMerge{tree: live.clone(), conflicts: map[string]string{}}
	var marked []string
	for _, key := range chosen {
		switch d := w.drafts[key]; {
		case d == nil || d.movedOut(key, live):
		case d.work == nil:
			marked = append(marked, key)
		case d.base == nil && live[key] != nil:
			m.edit(key, d.onceRestored())
			continue
		case d.base == nil:
			m.tree[key] = maps.Clone(d.work)
		case live[key] == nil:
			m.conflicts[key] = "deleted"
		default:
			m.edit(key, d)
		}
		if d := w.drafts[key]; d != nil && d.work != nil && d.changes(placeAttr) && m.tree[key][placeAttr] == d.work[placeAttr] {
			m.tree[key][placeAttr] = w.inherit(live, d.work[placeAttr])
		}
	}
	for _, key := range marked {
		if m.tree[key] != nil {
			m.sweep(w, key, marked)
		}
	}
	return m
}

// inherit returns a place as live has it. A page that live made just where it deleted another stands in for that.
func (w *modelWorkspace) inherit(live modelTree, place string) string {
	page, name, _ := strings.Cut(place, "/")
	was := w.seen.tree[page]
	if d := w.drafts[page]; d != nil {
		was = d.base
	}
	if live[page] != nil || was == nil {
		return place
	}
	vacated := w.inherit(live, was[placeAttr])
	for heir, r := range live {
		if r[placeAttr] == vacated {
			return heir + "/" + name
		}
	}
	return place
}

func (m *modelMerge) edit(key string, d *modelDraft) {
	r := m.tree[key]
	for attr, value := range d.work {
		switch {
		case !d.changes(attr) || attr == "slug":
		case r[attr] == d.base[attr] || r[attr] == value:
			r[attr] = value
		case m.conflicts[key] != placeAttr:
			m.conflicts[key] = attr
		}
	}
}

// sweep deletes a marked record with all that live has under it, which may only be what the workspace never saw.
func (m *modelMerge) sweep(w *modelWorkspace, key string, marked []string) {
	for _, below := range m.tree.subtree(key) {
		if w.seen.tree[below] != nil {
			m.conflicts[below] = "under a marked page"
		} else if !slices.Contains(marked, below) {
			m.swept = append(m.swept, below)
		}
		delete(m.tree, below)
	}
}
