package workspace_test

import (
	"maps"
	"slices"
	"strings"

	"github.com/stet-content/stet/workspace"
)

func (m *modelSite) status(w *modelWorkspace) workspace.StatusResult {
	// A remote session has no folders to look through, which is far quicker.
	status, err := workspace.GetStatus{Scope: w.scope()}.Run(m.ctx, m.site.Remote("admin"))
	m.must(err)
	return status
}

// keyOf returns the key of the record that a change is to.
func keyOf(c workspace.Change) string {
	key := string(c.ID)
	if strings.HasSuffix(key, "logo.txt") {
		key = "fa"
	} else if known, ok := map[string]string{"news/old": "pcx", "news/old/old": "rcx"}[key]; ok {
		key = known
	}
	if c.Lang != "" {
		key += "." + string(c.Lang)
	}
	return key
}

func (m *modelSite) changes(w *modelWorkspace) map[string]workspace.Change {
	changes := map[string]workspace.Change{}
	for _, c := range m.status(w).Changes {
		if _, twice := changes[keyOf(c)]; twice {
			m.fail("%s has two drafts", keyOf(c))
		}
		changes[keyOf(c)] = c
	}
	return changes
}

// checkDrafts compares the workspace and its status with the model's drafts.
func (m *modelSite) checkDrafts(w *modelWorkspace) {
	listed := m.changes(w)
	for _, key := range sortedKeys(w.drafts) {
		d := w.drafts[key]
		if !maps.Equal(d.work, w.seen.tree[key]) {
			m.fail("the draft of %s was lost: it should be %v, and is %v", key, d.work, w.seen.tree[key])
		}
		if got := string(listed[key].Change); got != d.kind() && (got != "moved" || d.kind() != "modified") {
			m.fail("the draft of %s is %s, but status says %q", key, d.kind(), got)
		}
	}
	for key, c := range listed {
		// What only goes along with its page is listed too, and so is an ID that a move wrote.
		if w.drafts[key] == nil && c.Change != "moved" && (c.Change != "modified" || holdsID(key) || len(c.Fields) > 1) && len(c.Fields)+len(c.Stages) > 0 {
			m.fail("status lists a draft that nobody made: %s %s %v", c.Change, c.Path, c.Fields)
		}
	}
	maps.DeleteFunc(w.reviews, func(key string, _ *modelReview) bool { return listed[key].Change == "" })
}

// catchUp accepts that a workspace took some of live in. What no draft changes may become as on live, and nothing else.
func (m *modelSite) catchUp(w *modelWorkspace) {
	now, listed, live := m.snapshot(w.name), m.changes(w), m.live.tree
	for key := range w.seen.tree {
		if w.drafts[key] == nil && now.tree[key] == nil && live[key] != nil && !m.goesWithMarked(w, key) {
			m.fail("%s went from the workspace", key)
		}
	}
	for key, d := range w.drafts {
		if d.base == nil && live[key] != nil && listed[key].Change != "new" {
			*d = *d.onceRestored()
		}
		unmarked := live[key] == nil || d.movedOut(key, live)
		if d.work == nil && unmarked && listed[key].Change == "" {
			delete(w.drafts, key)
		}
		if place := now.tree[key][placeAttr]; place != "" && d.work != nil && d.changes(placeAttr) && place == w.inherit(live, d.work[placeAttr]) {
			d.work[placeAttr] = place
		}
	}
	for key, r := range now.tree {
		d := w.drafts[key]
		for attr, value := range r {
			switch {
			case d != nil && (d.work == nil || d.changes(attr) && !madeByBoth(d, attr, live[key], listed[key])):
			case value != w.seen.tree[key][attr] && value != live[key][attr]:
				m.fail("%s has %s %q, which is from neither side", key, attr, value)
			case d != nil && d.base != nil:
				d.base[attr], d.work[attr] = value, value
			}
		}
		if d != nil && maps.Equal(d.base, d.work) {
			delete(w.drafts, key)
		}
	}
	w.seen = now
	m.checkDrafts(w)
}

// madeByBoth reports whether live has the draft's change too, and the workspace has noticed.
func madeByBoth(d *modelDraft, attr string, live modelRecord, listed workspace.Change) bool {
	if attr == placeAttr {
		return live[attr] == d.work[attr] && listed.Change != "moved"
	}
	return live[attr] == d.work[attr] && !slices.Contains(listed.Fields, workspace.Field(attr))
}

func (m *modelSite) goesWithMarked(w *modelWorkspace, key string) bool {
	chain, _ := m.live.tree.holders(key)
	return slices.ContainsFunc(chain, func(above string) bool { return w.drafts[above] != nil && w.drafts[above].work == nil })
}

func (m *modelSite) update(w *modelWorkspace) {
	m.say("%s: update", w.name)
	want := w.merge(m.live.tree, sortedKeys(w.drafts))
	_, err := workspace.UpdateWorkspace{Name: workspace.Name(w.name)}.Run(m.ctx, m.as("writer"))
	if err != nil {
		if m.kinds(err); len(want.conflicts) == 0 && !slices.ContainsFunc(want.tree.faults(), isTreeFault) && !m.sweepsStage(want) {
			m.fail("an update was refused for no reason")
		}
		return
	}
	m.updated(w, want)
}

func (m *modelSite) updated(w *modelWorkspace, want modelMerge) {
	if len(want.conflicts) > 0 {
		m.fail("an update passed over conflicts: %v", want.conflicts)
	}
	m.tally["update"]++
	for key, d := range w.drafts {
		if d.work != nil && d.changes("slug") {
			want.tree[key]["slug"] = d.work["slug"]
		}
		if d.base != nil && d.work != nil && m.live.tree[key][placeAttr] == d.work[placeAttr] && !isTranslationKey(key) {
			d.base[placeAttr] = d.work[placeAttr]
		}
	}
	m.catchUp(w)
	m.same("the update is not the merge", want.tree, w.seen.tree)
}

func isTreeFault(fault string) bool {
	return strings.Contains(fault, "orphan") || strings.Contains(fault, "share path")
}

func (m *modelSite) discard(w *modelWorkspace) {
	listed := m.changes(w)
	key := m.pick("draft", sortedKeys(listed)...)
	if key == "" {
		return
	}
	request, named := workspace.Discard{Scope: w.scope(), All: true}, workspace.Path("")
	if m.roll("all", 4) > 0 && !replacesPage(w, listed) {
		if named = listed[key].Path; isPageKey(key) {
			named = named.Dir()
		}
		request.All, request.Records = false, []workspace.Selector{workspace.Selector(string(named))}
	}
	m.say("%s: discard %q", w.name, named)
	result, err := request.Run(m.ctx, m.as("admin"))
	if err != nil {
		if kinds := m.kinds(err); request.All && !slices.Contains(kinds, "stage") {
			m.fail("discard --all was refused")
		}
		return
	}
	m.tally["discard"]++
	for _, c := range result.Changes {
		if c.Version != "" {
			continue // it still moves with its page
		}
		from := listed[keyOf(c)].From
		if !c.Path.Within(named) && (from == "" || !from.Within(named)) && c.Change != "deleted" && len(listed[keyOf(c)].Fields) > 0 && w.drafts[keyOf(c)] != nil {
			m.fail("discard dropped the draft of %s too", c.Path)
		}
		m.forget(w, keyOf(c))
	}
	if w.drafts[key] != nil {
		m.fail("discard left the draft of %s", key)
	}
	m.catchUp(w)
}

// replacesPage reports whether another page has taken a marked one's folder. What is
// unmarked there comes back under the newcomer, which the model cannot say.
func replacesPage(w *modelWorkspace, listed map[string]workspace.Change) bool {
	for key, c := range listed {
		if isPageKey(key) && c.Change == "deleted" && w.seen.files[string(c.Path)] != "" {
			return true
		}
	}
	return false
}

// forget drops a draft from the model. A record that was never live takes its translation's with it.
func (m *modelSite) forget(w *modelWorkspace, key string) {
	if d := w.drafts[key]; d != nil && d.base != nil {
		w.seen.tree[key] = d.base
	} else if d != nil {
		delete(w.seen.tree, key)
		delete(w.seen.tree, key+".de")
		delete(w.drafts, key+".de")
	}
	delete(w.drafts, key)
	delete(w.reviews, key)
}
