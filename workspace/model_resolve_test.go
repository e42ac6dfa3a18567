package workspace_test

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/stet-content/stet/workspace"
)

// resolve does what the hints say until the workspace can be updated. That must
// come to an end, make up no change, and give up only what was in conflict.
func (m *modelSite) resolve(w *modelWorkspace) {
	merged := w.merge(m.live.tree, sortedKeys(w.drafts))
	if _, err := (workspace.UpdateWorkspace{Name: workspace.Name(w.name)}).Run(m.ctx, m.as("admin")); err == nil {
		m.say("%s: update", w.name)
		m.updated(w, merged)
		return
	}
	m.takeReviewStep(w, workspace.Review{Step: workspace.Withdraw}, "admin")
	taken := modelChoices{}
	for round := 0; m.followHint(w, taken); round++ {
		if round > len(m.live.tree)+len(w.drafts) {
			m.fail("resolving never ends")
		}
	}
	m.tally["resolve"]++
	old, listed, before := w.drafts, m.changes(w), w.seen.tree
	for key, d := range old {
		if d.base == nil && m.live.tree[key] != nil {
			old[key] = d.onceRestored()
		}
	}
	w.seen, w.drafts = m.snapshot(w.name), map[string]*modelDraft{}
	for key := range listed {
		if live, work := m.live.tree[key], w.seen.tree[key]; !maps.Equal(live, work) {
			w.drafts[key] = &modelDraft{base: maps.Clone(live), work: maps.Clone(work), last: before[key]}
			if d := old[key]; d != nil && d.base != nil {
				w.drafts[key].last = d.base
				w.drafts[key].under = d.under
			} else if d != nil {
				w.drafts[key].last = d.last
			}
			m.checkNotMadeUp(key, old[key], w.drafts[key], merged)
		}
	}
	for key, d := range old {
		m.checkNotGivenUp(w, key, d, taken)
	}
	m.checkDrafts(w)
}

// modelChoices holds the side that was taken, by key and kind of conflict.
type modelChoices map[[2]string]workspace.Side

func (m *modelSite) followHint(w *modelWorkspace, taken modelChoices) bool {
	_, err := workspace.UpdateWorkspace{Name: workspace.Name(w.name)}.Run(m.ctx, m.as("admin"))
	if err == nil {
		return false
	}
	m.say("%s: update", w.name)
	m.kinds(err)
	refusals, _ := errors.AsType[workspace.Problems](err)
	first, take := refusals[0], workspace.TakeLive
	if strings.Contains(first.Hint, "--take workspace") && m.roll(string(first.Path), 2) == 0 {
		take = workspace.TakeWorkspace
	}
	kind := "tree"
	if first.Field != "" || strings.Contains(first.Message, "this file") {
		kind = "fields"
	} else if strings.Contains(first.Message, "moved it") || strings.Contains(first.Message, "the moves") {
		kind = "move"
	}
	for key, c := range m.changes(w) {
		if c.Path == first.Path {
			taken[[2]string{key, kind}] = take
		}
	}
	if kind != "fields" && take == workspace.TakeLive {
		taken[[2]string{"", kind}] = take
	}
	m.say("%s: resolve %s --take %s", w.name, first.Path, take)
	_, err = workspace.Resolve{Scope: w.scope(), Record: workspace.Selector(string(first.Path)), Take: take}.Run(m.ctx, m.as("admin"))
	if err != nil && strings.Contains(err.Error(), "the path is taken") {
		// A marked record cannot come back where the workspace has since put another.
		_, err = workspace.Discard{Scope: w.scope(), All: true}.Run(m.ctx, m.as("admin"))
		clear(w.drafts)
	}
	if err != nil {
		m.fail("the hint does not work: %v", err)
	}
	return true
}

func (m *modelSite) checkNotMadeUp(key string, old, d *modelDraft, merged modelMerge) {
	switch {
	case d.base == nil:
	case d.work == nil:
		if merged.tree[key] != nil {
			m.fail("resolving marked %s", key)
		}
	default:
		for attr := range d.work {
			if d.changes(attr) && (old == nil || !old.changes(attr)) && key[0] != 'f' {
				m.fail("resolving made a draft that reverts the %s of %s", attr, key)
			}
		}
	}
}

func (m *modelSite) checkNotGivenUp(w *modelWorkspace, key string, d *modelDraft, taken modelChoices) {
	yielded := func(key, kind string) bool { return taken[[2]string{key, kind}] == workspace.TakeLive }
	live, now := m.live.tree[key], w.seen.tree[key]
	if yielded("", "tree") && (live == nil || d.work == nil || key[0] == 'f') {
		return
	}
	if d.work == nil && now != nil && !d.movedOut(key, m.live.tree) {
		m.fail("resolving took the mark off %s", key)
	}
	for attr, value := range d.work {
		conflicts := live[attr] != d.base[attr] || d.base == nil || key[0] == 'f'
		switch {
		case !d.changes(attr) || now[attr] == value:
		case attr == placeAttr && (yielded("", "move") || yielded("", "tree")):
		case slices.Contains(modelFields, attr) && conflicts && yielded(key, "fields") && now[attr] == live[attr]:
		default:
			m.fail("resolving lost the %s of %s", attr, key)
		}
	}
}
