//go:build unix

package main

import (
	"encoding/json"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

// wreckage says what shows that a kill came in the middle of a write.
func (k *killSite) wreckage() (found []string) {
	for _, file := range k.leftovers() {
		if strings.HasSuffix(file, ".lock") {
			found = append(found, "a lock file")
		} else {
			found = append(found, "a temporary file")
		}
	}
	if !maps.Equal(k.tree("live"), k.folder("live")) {
		found = append(found, "live/ behind its commit")
	}
	for _, l := range k.lanes {
		if l.folder && l.cut != "" && l.cut != "a folder edit" && !maps.Equal(k.tree(l.name), k.folder("workspaces/"+l.name)) {
			found = append(found, "a workspace's folder behind its branch")
		}
	}
	if commits, _ := k.publishes(); len(k.hooks.commits("published")) < len(commits) {
		k.counts.add("had a webhook pending")
	}
	slices.Sort(found)
	return found
}

// leftovers lists the locks and the temporary files that are Stet's to remove.
func (k *killSite) leftovers() (files []string) {
	_ = filepath.WalkDir(filepath.Join(k.dir, "site"), func(file string, entry fs.DirEntry, err error) error {
		if err == nil && (strings.HasSuffix(file, ".lock") || strings.HasPrefix(entry.Name(), disk.TempPrefix) || strings.HasPrefix(entry.Name(), "tmp_stet")) {
			files = append(files, file)
		}
		return nil
	})
	return files
}

func (k *killSite) folder(dir string) map[string]string {
	return k.hashes(filepath.Join(k.dir, "site", dir))
}

// publishes returns live's commits, oldest first, and the files that each left in the lane that it changed.
func (k *killSite) publishes() (commits []string, lanes map[string][]map[string]string) {
	lanes, files := map[string][]map[string]string{}, map[string]string{}
	log := k.git("log", "--reverse", "--first-parent", "--root", "--raw", "--no-renames", "--no-abbrev", "--format=%x00%H", "live")
	for i, entry := range strings.Split(log, "\x00")[1:] {
		commit, changes, _ := strings.Cut(entry, "\n")
		changed := map[string]bool{}
		for line := range strings.Lines(strings.TrimSpace(changes)) {
			fields := strings.Fields(line)
			hash, how, file := fields[3], fields[4], fields[5]
			if files[file] = hash; how == "D" {
				delete(files, file)
			}
			changed[strings.Split(file, "/")[0]] = true
		}
		if i == 0 {
			continue // the import
		}
		if commits = append(commits, commit); len(changed) != 1 {
			k.Fatalf("the publish %s changes %d lanes", commit, len(changed))
		}
		for name := range changed {
			lanes[name] = append(lanes[name], within(name, files))
		}
	}
	return commits, lanes
}

// recover starts Stet again, by a command or as the daemon, and judges the site.
func (k *killSite) recover(byCommand bool) {
	k.hooks.refusing.Store(false)
	if byCommand {
		k.exits(0, "stet", "-C", "site", "status")
		k.same("live/ after one command", k.tree("live"), k.folder("live"))
	}
	d := k.launch()
	k.ready(d)
	drafts := map[*lane][]workspace.Change{}
	for _, l := range k.lanes {
		drafts[l] = k.draftsOf(l)
	}
	// A status does not wait for the writer, so it can show a scheduled publish whose
	// folders are still being written. This write waits, and touches no workspace.
	k.exits(8, "stet", "-C", "site", "workspace", "update", "none")
	commits, published := k.publishes()
	for _, l := range k.lanes {
		k.judge(l, drafts[l], published[l.name])
	}
	k.judgeWebhooks(commits)
	k.same("live/", k.tree("live"), k.folder("live"))
	k.doctor()
	k.stop(d)

	k.awaitOrphans() // git fsck takes a repack beside it for damage
	k.expectOrphans()
	k.git("fsck", "--strict", "--no-dangling")
	if left := k.leftovers(); len(left) > 0 {
		k.Errorf("these were never removed: %q", left)
	}
	if k.Failed() {
		k.FailNow()
	}
}

// draftsOf returns a lane's drafts, once whatever it has scheduled is published.
func (k *killSite) draftsOf(l *lane) []workspace.Change {
	var status workspace.StatusResult
	if !soon(func() bool {
		request := workspace.GetStatus{Scope: workspace.Scope{Workspace: workspace.Name(l.name)}}
		status = servertest.Do(k.T, layout.Site(filepath.Join(k.dir, "site")), "admin", request)
		return !slices.ContainsFunc(status.Changes, func(c workspace.Change) bool { return c.Status == "scheduled" })
	}) {
		k.Fatalf("a due schedule is not published: %+v", status)
	}
	for _, warning := range status.Warnings {
		if warning.Kind != "stage" { // which is only what the publish is waiting for
			k.Errorf("%s has a warning: %v", l.name, warning)
		}
	}
	return status.Changes
}

// A sighting is a standing as it can be seen from outside.
type sighting struct {
	Branch    map[string]string
	Published []map[string]string
	Statuses  []workspace.Status
}

func (s standing) sighting() sighting {
	seen := sighting{Branch: s.draft.hashes()}
	for _, files := range s.published {
		seen.Published = append(seen.Published, files.hashes())
	}
	if s.status != "" {
		seen.Statuses = []workspace.Status{s.status}
	}
	return seen
}

// judge requires that a lane has all that was acknowledged, each publish once
// and whole, and of the step that was cut short either everything or nothing.
func (k *killSite) judge(l *lane, drafts []workspace.Change, published []map[string]string) {
	branch := k.tree(l.name)
	if l.folder {
		k.same("the folder of "+l.name, branch, k.folder("workspaces/"+l.name))
	}
	seen := sighting{Branch: within(l.name, branch), Published: published}
	for _, c := range drafts {
		if !strings.HasPrefix(string(c.Path), l.name+"/") {
			k.Errorf("%s has a draft that nobody made: %+v", l.name, c)
		}
		seen.Statuses = slices.Compact(append(seen.Statuses, c.Status))
	}
	var differences []string
	for i, s := range append([]standing{l.now}, l.maybe...) {
		if s.status == "scheduled" {
			s = s.publish()
			k.counts.add("had a schedule due")
		}
		difference := cmp.Diff(s.sighting(), seen, cmpopts.EquateEmpty())
		if difference == "" {
			l.now, l.maybe, l.unanswered = s, nil, i > 0
			return
		}
		differences = append(differences, difference)
	}
	k.Fatalf("%s is not as acknowledged, nor as %q would leave it (-want +got):\n%s", l.name, l.cut, strings.Join(differences, "or\n"))
}

// judgeWebhooks requires one event for each publish, in order, and one for each acknowledged approval.
func (k *killSite) judgeWebhooks(commits []string) {
	approvals := 0
	for _, l := range k.lanes {
		approvals += l.approvals
	}
	if !soon(func() bool {
		return len(k.hooks.commits("published")) >= len(commits) && len(k.hooks.commits("approved")) >= approvals
	}) {
		k.Errorf("a webhook was never delivered")
	}
	if difference := cmp.Diff(commits, k.hooks.commits("published"), cmpopts.EquateEmpty()); difference != "" {
		k.Errorf("the receiver did not hear of each publish once (-want +got):\n%s", difference)
	}
	if missed := k.hooks.commits("missed"); len(missed) > 0 {
		k.Errorf("the receiver was told that it missed events")
	}
}

func (k *killSite) doctor() {
	var result struct{ Warnings workspace.Problems }
	k.must(json.Unmarshal([]byte(k.exits(0, "stet", "-C", "site", "doctor", "--json")), &result))
	if len(result.Warnings) > 0 {
		k.Errorf("stet doctor warns: %v", result.Warnings)
	}
}

func (k *killSite) same(what string, want, got map[string]string) {
	k.Helper()
	if difference := cmp.Diff(want, got); difference != "" {
		k.Errorf("%s is not as in Git (-want +got):\n%s", what, difference)
	}
}
