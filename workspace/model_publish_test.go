package workspace_test

import (
	"fmt"
	"maps"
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
	_, err := workspace.Publish{Scope: w.scope(), Records: records}.Run(m.ctx, m.as(user))
	m.published(w, modelPublish{"partial publish", user, listed, chosen}, err)
}

// collide has two workspaces change things in and around one page, and both publish.
func (m *modelSite) collide(w *modelWorkspace) {
	other := m.workspaces[0]
	if other == w {
		other = m.workspaces[1]
	}
	page := m.someRecord("battleground", m.live.tree, func(key string) bool { return key[0] == 'p' && isPageKey(key) })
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
		_, err := workspace.Publish{Scope: w.scope(), Records: records}.Run(m.ctx, m.as("admin"))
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

type modelPublish struct {
	kind, user string
	listed     map[string]workspace.Change // every draft beforehand
	chosen     []string
}

// published checks a publish that was just tried.
func (m *modelSite) published(w *modelWorkspace, p modelPublish, err error) {
	want := w.merge(m.live.tree, p.chosen)
	if err != nil {
		for _, kind := range m.kinds(err) {
			if m.tally["refused: "+kind]++; !m.mayRefuse(w, p, want, kind) {
				m.fail("a publish was refused for no reason")
			}
		}
		return
	}
	now := m.snapshot("live")
	if faults := now.tree.faults(); len(faults)+len(want.conflicts) > 0 {
		m.fail("a publish passed over faults %v and conflicts %v", faults, want.conflicts)
	}
	m.same("live is not the merge", want.tree, now.tree)
	m.same("live/ is not the branch", now.files, m.folderFiles("site/live"))
	m.checkIDs(now)
	changed := m.changedKeys(now.tree)
	for _, key := range changed {
		if m.forbidden(p.user, key, now.tree) {
			m.fail("%s may not publish %s", p.user, key)
		}
		m.checkApproved(w, key, p.chosen, now.tree)
	}
	m.count(w, p, want, changed)
	m.live = now
	for _, key := range p.chosen {
		if w.drafts[key] != nil && now.tree[key] != nil && !maps.Equal(w.seen.tree[key], now.tree[key]) {
			m.tally["merged with live"]++
		}
		delete(w.drafts, key)
		delete(w.reviews, key)
	}
	if m.catchUp(w); p.kind == "whole publish" && len(p.chosen) > 0 {
		m.same("the workspace is not live after a whole publish", now.files, w.seen.files)
	}
}

// changedKeys returns the records whose attributes or paths differ from live's.
func (m *modelSite) changedKeys(next modelTree) []string {
	both := m.live.tree.clone()
	maps.Copy(both, next)
	return slices.DeleteFunc(sortedKeys(both), func(key string) bool {
		return maps.Equal(m.live.tree[key], next[key]) && m.live.tree.file(key) == next.file(key)
	})
}

func (m *modelSite) forbidden(user, key string, next modelTree) bool {
	return user == "writer" || user != "admin" && (m.live.tree.section(key) == "svault" || next.section(key) == "svault")
}

func (m *modelSite) mayRefuse(w *modelWorkspace, p modelPublish, want modelMerge, kind string) bool {
	faults := want.tree.faults()
	if len(want.conflicts) > 0 || slices.ContainsFunc(faults, isTreeFault) || m.sweepsStage(want) {
		return true // there is no result to judge the rest by
	}
	if m.needsMore(w, p) {
		return true
	}
	touched := append(m.changedKeys(want.tree), p.chosen...)
	switch kind {
	case "denied":
		return slices.ContainsFunc(touched, func(key string) bool {
			return m.forbidden(p.user, key, want.tree) || m.forbidden(p.user, key, w.seen.tree) || p.user != "admin" && m.live.tree[key] == nil && want.tree[key] == nil
		})
	case "stage":
		return m.staged && slices.ContainsFunc(touched, func(key string) bool {
			held := slices.Contains([]workspace.Status{"in-review", "rejected", "scheduled"}, p.listed[key].Status)
			return len(m.missingReviewers(w, key, want.tree)) > 0 || held && p.kind == "whole publish"
		})
	case "invalid":
		return len(faults) > 0
	}
	return false
}

// needsMore reports whether a chosen draft is under a move that was left out or,
// where there are stages, takes along a draft that was left out.
func (m *modelSite) needsMore(w *modelWorkspace, p modelPublish) bool {
	for left, change := range p.listed {
		if !slices.Contains(p.chosen, left) && slices.ContainsFunc(p.chosen, func(key string) bool {
			return change.Change == "moved" && w.seen.tree.isUnder(key, left) || m.staged && m.live.tree.isUnder(left, key)
		}) {
			return true
		}
	}
	return false
}

func (m *modelSite) checkIDs(now modelSnapshot) {
	for key, id := range now.ids {
		if id != "" && keyOf(workspace.Change{ID: workspace.ID(id)}) != key {
			m.fail("the ID of %s became %s", key, id)
		}
		if id == "" && !isTranslationKey(key) && key[0] != 'f' && (m.live.ids[key] != "" || m.live.tree[key] != nil && now.paths[key] != m.live.paths[key]) {
			m.fail("%s lost its ID", key)
		}
	}
}

func (m *modelSite) count(w *modelWorkspace, p modelPublish, want modelMerge, changed []string) {
	if len(changed) > 0 {
		m.tally[p.kind]++
	}
	m.tally["swept"] += len(want.swept)
	for _, key := range changed {
		d := w.drafts[key]
		if d == nil || !slices.Contains(p.chosen, key) {
			m.tally["carried"]++
			continue
		}
		if m.tally["published "+d.kind()]++; len(w.review(key).approvers) > 0 {
			m.tally["approved "+d.kind()]++
		}
	}
	for _, key := range p.chosen {
		if d := w.drafts[key]; d != nil && d.base != nil && d.work != nil && d.changes("slug") {
			m.tally["kept"]++
		}
	}
}

// setLive changes a unique field the only way that it can be.
func (m *modelSite) setLive(*modelWorkspace) {
	want := m.live.tree.clone()
	key := m.someRecord("record", want, func(k string) bool { return k[0] != 'f' })
	want[key]["slug"] = m.someValue(want, "slug")
	m.say("set --live %s slug=%s", want.file(key), want[key]["slug"])
	_, err := workspace.Set{Record: want.file(key), Set: []string{fmt.Sprint("slug=", want[key]["slug"])}, Live: true}.Run(m.ctx, m.as("admin"))
	if (err != nil) != (len(want.faults()) > 0) {
		m.fail("set --live gave %v, with faults %v", err, want.faults())
	}
	if err == nil {
		m.live = m.snapshot("live")
		m.same("live is not as it was set", want, m.live.tree)
	}
}
