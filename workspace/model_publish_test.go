package workspace_test

import (
	"fmt"
	"slices"

	"github.com/stet-content/stet/workspace"
)

func (m *modelSite) publisher() string {
	return m.pick("publisher", "admin", "admin", "admin", "admin", "admin", "editor", "editor", "editor", "writer")
}

func (m *modelSite) publishAll(w *modelWorkspace) {
	user, listed := m.publisher(), m.changes(w)
	m.say("%s: publish as %s", w.name, user)
	_, err := workspace.Publish{Scope: w.scope()}.Run(m.ctx, m.as(user))
	m.published(w, modelPublish{"whole publish", user, listed, sortedKeys(listed)}, err)
}

func (m *modelSite) publishSome(w *modelWorkspace) {
	user, listed := m.publisher(), m.changes(w)
	records, chosen := m.chooseSome(listed)
	if len(records) == 0 {
		return
	}
	m.say("%s: publish %v as %s", w.name, records, user)
	_, err := workspace.Publish{Scope: w.scope(), Records: selectors(records)}.Run(m.ctx, m.as(user))
	m.published(w, modelPublish{"partial publish", user, listed, chosen}, err)
}

// collide has two workspaces change things in and around one page, and both publish.
func (m *modelSite) collide(w *modelWorkspace) {
	other := m.workspaces[0]
	if other == w {
		other = m.workspaces[1]
	}
	page := m.someRecord("contested", m.live.tree, func(key string) bool { return key[0] == 'p' && isPageKey(key) })
	changes := []func(*modelSite, *modelWorkspace){(*modelSite).move, (*modelSite).remove, (*modelSite).move, (*modelSite).create, (*modelSite).create, (*modelSite).editField}
	ours, theirs := m.changes(w), m.changes(other)
	m.aim = []string{page}
	changes[m.roll("ours", 2)](m, w)
	m.aim, m.step = m.live.tree.subtree(page), m.step+1000
	changes[m.roll("theirs", len(changes))](m, other)
	if m.roll("first", 2) == 0 {
		w, other, ours, theirs = other, w, theirs, ours
	}
	m.publishSince(other, theirs)
	m.publishSince(w, ours)
}

// publishSince has an admin publish the drafts that are not as they were before.
func (m *modelSite) publishSince(w *modelWorkspace, before map[string]workspace.Change) {
	listed := m.changes(w)
	records, chosen := m.choose(listed, func(key string) bool { return listed[key].Digest != before[key].Digest })
	if len(records) > 0 {
		m.say("%s: publish %v as admin", w.name, records)
		_, err := workspace.Publish{Scope: w.scope(), Records: selectors(records)}.Run(m.ctx, m.as("admin"))
		m.published(w, modelPublish{"partial publish", "admin", listed, chosen}, err)
	}
}

func (m *modelSite) chooseSome(listed map[string]workspace.Change) (records, chosen []string) {
	first := m.pick("first", sortedKeys(listed)...)
	return m.choose(listed, func(key string) bool { return key == first || m.roll("choose "+key, 4) == 0 })
}

// choose names some drafts. It also returns their keys, with those that are part of the same delete.
func (m *modelSite) choose(listed map[string]workspace.Change, wanted func(key string) bool) (records, chosen []string) {
	for _, key := range sortedKeys(listed) {
		if wanted(key) {
			records = append(records, string(listed[key].Path))
		}
	}
	named := func(key string) bool { return slices.Contains(records, string(listed[key].Path)) }
	for _, key := range sortedKeys(listed) {
		along := func(above string) bool {
			holds := key == above+".de" || isPageKey(above) && listed[key].Path.Within(listed[above].Path.Dir())
			return holds && named(above) && listed[above].Change == "deleted" && listed[key].Change == "deleted"
		}
		if named(key) || slices.ContainsFunc(sortedKeys(listed), along) {
			chosen = append(chosen, key)
		}
	}
	return records, chosen
}

// setLive changes a unique field the only way that it can be.
func (m *modelSite) setLive(*modelWorkspace) {
	want := m.live.tree.clone()
	key := m.someRecord("record", want, func(k string) bool { return k[0] != 'f' })
	want[key]["slug"] = m.someValue(want, "slug")
	m.say("set --live %s slug=%s", want.file(key), want[key]["slug"])
	_, err := workspace.Set{Record: workspace.Selector(want.file(key)), Set: []workspace.Assignment{workspace.Assignment(fmt.Sprint("slug=", want[key]["slug"]))}, Live: true}.Run(m.ctx, m.as("admin"))
	if (err != nil) != (len(want.faults()) > 0) {
		m.fail("set --live gave %v, with faults %v", err, want.faults())
	}
	if err == nil {
		m.live = m.snapshot("live")
		m.same("live is not as it was set", want, m.live.tree)
	}
}
