package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/ledger"
	"github.com/stet-content/stet/workspace"
)

// site returns the site of a shape, which it generates unless an earlier run did.
func (r *run) site(of shape) (*site, error) {
	if s := r.sites[of]; s != nil {
		return s, nil
	}
	home := filepath.Join(r.dir, of.name)
	s := &site{
		shape: of,
		ctx:   r.ctx,
		stet:  r.stet,
		home:  home,
		dir:   filepath.Join(home, "site"),
		twin:  gitDir(filepath.Join(home, "twin.git")),
	}
	r.sites[of] = s
	complete := filepath.Join(home, "complete")
	if _, err := os.Stat(complete); err == nil {
		return s, nil
	}
	log.Println("generating the site", of)
	for _, step := range []func() error{s.makeTwin, s.importTwin, s.addWorkspaces, s.stop} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	flushDisk()
	return s, os.WriteFile(complete, nil, 0o666)
}

// flushDisk writes out what the setup left unsynced, which would otherwise slow
// the syncs being measured.
func flushDisk() { _ = exec.Command("sync").Run() }

// makeTwin builds the site's content and history in a plain Git repository.
func (s *site) makeTwin() error {
	// Only what an interrupted run left is removed.
	for _, dir := range []string{s.dir, string(s.twin)} {
		if err := os.RemoveAll(dir); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(string(s.twin), 0o777); err != nil {
		return err
	}
	if _, err := s.twin.run(s.ctx, "init", "--bare", "--initial-branch=live"); err != nil {
		return err
	}
	return s.twin.add(s.ctx, s.history)
}

// history yields the first commit, and the past publishes as Stet words them.
func (s shape) history(yield func(commit) bool) {
	more := yield(commit{branch: "live", message: "Import\n", files: s.files})
	for n := 0; more && n < s.past; n++ {
		const stride = 7919 // a prime, so that the edits go all over the site
		edited := n * stride % s.records
		f := s.record(edited, fmt.Sprint(n+1))
		entry := ledger.Entry{Publisher: "editor", Workspace: "past", Changes: []ledger.Change{{
			ID: content.ID(recordID(edited)), Kind: draft.Modified, Path: content.Path(f.path),
			Version: content.Version(f.blob()[:12]), Authors: []content.User{"editor"},
		}}}
		more = yield(commit{branch: "live", message: entry.String(), files: slices.Values([]file{f})})
	}
}

func (s *site) importTwin() error {
	if s.tracks {
		return s.trackTwin()
	}
	_, err := output(exec.CommandContext(s.ctx, s.stet, "init", s.dir, "--from", string(s.twin)))
	return err
}

// addWorkspaces makes the two workspaces that the measures use, and the
// shape's idle ones, which have a draft each.
func (s *site) addWorkspaces() error {
	for _, name := range []workspace.Name{mine, theirs} {
		if _, err := ask(s, workspace.CreateWorkspace{Name: name, NoFolder: true}); err != nil {
			return err
		}
	}
	for n := range s.workspaces {
		name := workspace.Name(fmt.Sprint("other-", n))
		if _, err := ask(s, workspace.CreateWorkspace{Name: name, NoFolder: true}); err != nil {
			return err
		}
		if _, err := s.save(name, s.revise(1)); err != nil {
			return err
		}
	}
	return nil
}
