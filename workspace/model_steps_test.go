package workspace_test

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stet-content/stet/workspace"
)

type modelStep struct {
	weight, stagedWeight int
	take                 func(*modelSite, *modelWorkspace)
}

var modelStepTable = []modelStep{
	{18, 10, (*modelSite).editField},
	{10, 7, (*modelSite).create},
	{3, 2, (*modelSite).translate},
	{18, 10, (*modelSite).move},
	{6, 5, (*modelSite).remove},
	{5, 3, (*modelSite).discard},
	{2, 2, (*modelSite).update},
	{4, 3, (*modelSite).resolve},
	{9, 10, (*modelSite).publishAll},
	{12, 6, (*modelSite).publishSome},
	{12, 0, (*modelSite).collide},
	{1, 0, (*modelSite).setLive},
	{1, 1, (*modelSite).restart},
	{0, 22, (*modelSite).sneak},
	{0, 7, (*modelSite).passReview},
	{0, 7, (*modelSite).reviewStep},
	{0, 7, (*modelSite).schedule},
	{0, 10, (*modelSite).publishDue},
}

func (m *modelSite) takeStep() {
	var deck []modelStep
	for _, step := range modelStepTable {
		if m.staged {
			step.weight = step.stagedWeight
		}
		deck = append(deck, slices.Repeat([]modelStep{step}, step.weight)...)
	}
	w := m.workspaces[m.roll("workspace", 5)/2]
	m.aim = nil
	deck[m.roll("step", len(deck))].take(m, w)

	m.same("live changed without a publish", m.live.files, m.branchFiles("live"))
	for _, other := range m.workspaces {
		m.same("a workspace changed behind its users' backs", other.seen.files, m.branchFiles(other.name))
	}
	m.same("the folder is not the branch", w.seen.files, m.folderFiles(w.folder()))
}

// someRecord favours records that have a draft or are under one, so that workspaces meet.
func (m *modelSite) someRecord(question string, tree modelTree, fits func(key string) bool) string {
	var choices []string
	for _, key := range slices.DeleteFunc(sortedKeys(tree), func(key string) bool { return !fits(key) }) {
		choices = append(choices, key)
		if slices.Contains(m.aim, key) {
			choices = append(choices, slices.Repeat([]string{key}, 30)...)
		}
		for _, w := range m.workspaces {
			if w.drafts[key] != nil || w.drafts[tree.holder(key)] != nil {
				choices = append(choices, key, key)
			}
		}
	}
	return m.pick(question, choices...)
}

func isLoose(key string) bool { return key[0] != 's' }

// freePlace returns a place for key from few enough that workspaces meet there, or "".
func (m *modelSite) freePlace(tree modelTree, key string) string {
	page := m.someRecord("page", tree, func(k string) bool { return isPageKey(k) && k != key && !tree.isUnder(k, key) })
	name := m.pick("name", "a", "b", "c", fmt.Sprint("n", m.step), fmt.Sprint("n", m.step))
	if _, old, moves := strings.Cut(tree[key][placeAttr], "/"); moves && m.roll("keep name", 3) > 0 {
		name = old
	} else if !isPageKey(key) {
		name += ".yaml"
	}
	if m.someRecord("", tree, func(k string) bool { return tree[k][placeAttr] == page+"/"+name }) != "" {
		return ""
	}
	return page + "/" + name
}

func (m *modelSite) someValue(tree modelTree, field string) string {
	switch field {
	case "ref":
		return m.someRecord("target", tree, holdsID)
	case "code", "slug":
		return m.pick(field, field+"-ra", field+"-rb", field+"-shared", fmt.Sprint(field, m.step), fmt.Sprint(field, m.step))
	}
	return fmt.Sprint(field, m.step+1)
}

func (m *modelSite) editField(w *modelWorkspace) {
	key, field := m.someRecord("record", w.seen.tree, isLoose), m.pick("field", "a", "a", "a", "a", "b", "b", "b", "slug", "slug", "code", "ref")
	if key == "" || w.seen.tree[key][field] == "" {
		return
	}
	next, file := w.seen.tree.clone(), w.seen.paths[key]
	if next[key][field] = m.someValue(next, field); field == "slug" {
		next[key][field] = fmt.Sprint("typed", m.step)
	}
	command := func(s workspace.Session) (workspace.EditResult, error) {
		return workspace.Set{Scope: w.scope(), Record: workspace.Selector(file), Set: []workspace.Assignment{workspace.Assignment(field + "=" + next[key][field])}}.Run(m.ctx, s)
	}
	if field == "slug" || key[0] == 'f' {
		command = nil
	}
	m.change(w, next, fmt.Sprintf("set %s %s=%s", file, field, next[key][field]), command)
}

func (m *modelSite) create(w *modelWorkspace) {
	key, next := fmt.Sprint(m.pick("kind", "p", "r"), m.step), w.seen.tree.clone()
	place := m.freePlace(next, key)
	if place == "" {
		return
	}
	r, field := freshRecord(key, place), m.pick("field", "slug", "code", "ref", "a", "a", "b")
	r[field] = m.someValue(next, field)
	next[key] = r
	m.change(w, next, fmt.Sprint("new ", next.file(key), " ", key, " ", r), m.saveFile(w, next, key))
}

func (m *modelSite) saveFile(w *modelWorkspace, next modelTree, key string) modelCommand {
	return func(s workspace.Session) (workspace.EditResult, error) {
		return workspace.Save{Scope: w.scope(), Record: workspace.Selector(next.file(key)), Content: new([]byte(next[key].text(key, holdsID(key))))}.Run(m.ctx, s)
	}
}

func (m *modelSite) translate(w *modelWorkspace) {
	next := w.seen.tree.clone()
	key := m.someRecord("record", next, func(k string) bool {
		return isLoose(k) && k[0] != 'f' && !isTranslationKey(k) && next[k+".de"] == nil && w.drafts[k+".de"] == nil
	})
	if key != "" {
		key += ".de"
		next[key] = freshRecord(key, "")
		next[key]["a"] = m.someValue(next, "a")
		m.change(w, next, "new "+next.file(key), m.saveFile(w, next, key))
	}
}

func (m *modelSite) move(w *modelWorkspace) {
	next := w.seen.tree.clone()
	key := m.someRecord("record", next, func(k string) bool { return isLoose(k) && k[0] != 'f' && !isTranslationKey(k) })
	if key == "" || m.freePlace(next, key) == "" {
		return
	}
	next[key][placeAttr] = m.freePlace(next, key)
	from, to := w.seen.tree.entry(key), next.entry(key)
	m.change(w, next, "mv "+from+" "+to, func(s workspace.Session) (workspace.EditResult, error) {
		return workspace.Move{Scope: w.scope(), Record: workspace.Selector(from), Dest: workspace.Selector(to)}.Run(m.ctx, s)
	})
}

func (m *modelSite) remove(w *modelWorkspace) {
	next, key := w.seen.tree.clone(), m.someRecord("record", w.seen.tree, isLoose)
	if key == "" {
		return
	}
	command := func(s workspace.Session) (workspace.EditResult, error) {
		return workspace.Remove{Scope: w.scope(), Record: workspace.Selector(w.seen.tree.entry(key)), Recursive: true}.Run(m.ctx, s)
	}
	listed := m.changes(w)
	for _, below := range w.seen.tree.subtree(key) {
		// The command would drop such a draft rather than mark the record.
		if delete(next, below); listed[below].Change == "moved" || below == key && listed[below].Change == "modified" {
			command = nil
		}
	}
	m.change(w, next, "rm -r "+w.seen.tree.entry(key), command)
}

func (m *modelSite) restart(*modelWorkspace) {
	m.say("restart")
	m.must(m.site.Close())
	m.open()
}
