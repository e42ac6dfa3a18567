package workspace_test

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"strings"

	"github.com/stet-content/stet/workspace"
)

type modelCommand func(workspace.Session) (workspace.EditResult, error)

// change makes the workspace's tree next, with the command or by hand in the folder.
func (m *modelSite) change(w *modelWorkspace, next modelTree, what string, command modelCommand) {
	user, how := m.pick("user", "admin", "admin", "admin", "editor", "writer", "counsel"), "by command"
	if command == nil || m.roll("by hand", 2) == 0 {
		user, how = w.opener, "by hand"
	}
	m.say("%s: %s as %s, %s", w.name, what, user, how)
	var err error
	if how == "by hand" {
		err = m.changeByHand(w, next)
	} else {
		_, err = command(m.as(user))
	}
	if err != nil {
		m.refusedChange(w, next, user, m.kinds(err))
		return
	}
	m.tally["edit "+how]++
	now := m.snapshot(w.name)
	m.same("the edit was not saved as it was made", next, now.tree)
	for key, r := range w.seen.tree {
		if user != "admin" && !maps.Equal(r, next[key]) && m.live.tree.section(key) == "svault" {
			m.fail("%s changed %s, which is in the vault", user, key)
		}
	}
	w.note(next)
	m.noteEdit(w, now, user)
	w.seen = now
	m.checkDrafts(w)
}

func (m *modelSite) refusedChange(w *modelWorkspace, next modelTree, user string, kinds []string) {
	for _, kind := range kinds {
		if m.tally["edit refused: "+kind]++; (kind != "denied" || user == "admin") && (kind != "stage" || !m.staged) {
			m.fail("an edit was refused for no reason")
		}
	}
	// The files of a folder are judged one by one, so some may have been saved.
	now := m.snapshot(w.name)
	for key, r := range now.tree {
		if !maps.Equal(r, next[key]) && !maps.Equal(r, w.seen.tree[key]) {
			m.fail("a refused edit left %s as %v", key, r)
		}
	}
	w.note(now.tree)
	m.noteEdit(w, now, user)
	w.seen = now
	m.fillFolder(w, now.files)
	m.checkDrafts(w)
}

func (m *modelSite) changeByHand(w *modelWorkspace, next modelTree) error {
	files := map[string]string{"stet.yaml": w.seen.files["stet.yaml"]}
	if ids := w.seen.files["stet.ids.yaml"]; ids != "" {
		files["stet.ids.yaml"] = ids
	}
	for key, r := range next {
		text := cmp.Or(w.seen.files[w.seen.paths[key]], r.text(key, holdsID(key)))
		for field, old := range w.seen.tree[key] {
			text = strings.Replace(text, "\n"+field+": "+old+"\n", "\n"+field+": "+r[field]+"\n", 1)
		}
		files[next.file(key)] = text
	}
	m.fillFolder(w, files)
	status, err := workspace.GetStatus{Scope: w.scope()}.Run(m.ctx, m.as("admin"))
	m.must(err)
	if len(status.Unsaved) == 0 {
		return nil
	}
	onDisk := m.folderFiles(w.folder())
	var refusals workspace.Problems
	for _, path := range status.Unsaved {
		m.same("a refused edit did not stay on disk", files[string(path)], onDisk[string(path)])
	}
	for _, p := range status.Warnings {
		if kind := fmt.Sprint(p.Kind); kind == "denied" && w.opener != "admin" || kind == "stage" && strings.Contains(p.Message, "locked") {
			refusals = append(refusals, p)
		}
	}
	if len(refusals) == 0 {
		return status.Warnings
	}
	return refusals
}

// fillFolder makes the folder hold just these files, as mv and rm -r would leave it.
func (m *modelSite) fillFolder(w *modelWorkspace, files map[string]string) {
	old := m.folderFiles(w.folder())
	for file, text := range files {
		if old[file] != text {
			m.write(w.folder()+file, text)
		}
	}
	for file := range old {
		if files[file] == "" {
			for gone := w.folder() + file; os.Remove(m.at(gone)) == nil; {
				gone = gone[:strings.LastIndex(gone, "/")]
			}
		}
	}
}
