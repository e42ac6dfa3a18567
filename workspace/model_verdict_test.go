package workspace_test

import (
	"maps"
	"slices"

	"github.com/stet-content/stet/workspace"
)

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
		if id == "" && holdsID(key) {
			m.fail("%s lost its ID", key)
		}
		if id != "" && !holdsID(key) {
			m.fail("an ID was written into %s", key)
		}
		if id == "" && !isTranslationKey(key) && key[0] != 'f' {
			shown, err := workspace.Show{Record: workspace.Selector(now.paths[key])}.Run(m.ctx, m.site.Remote("admin"))
			m.must(err)
			m.same("a record without an id field changed its ID", key, keyOf(workspace.Change{ID: shown.ID}))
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
