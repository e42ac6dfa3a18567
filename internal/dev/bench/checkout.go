package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/workspace"
)

// timed runs a command, and returns how long it took and what it printed.
func timed(cmd *exec.Cmd) (time.Duration, string, error) {
	began := time.Now()
	out, err := output(cmd)
	return time.Since(began), out, err
}

// timedWithSync is timed until everything that the command wrote is on disk.
func timedWithSync(cmd *exec.Cmd) (time.Duration, error) {
	flushDisk()
	began := time.Now()
	_, err := output(cmd)
	flushDisk()
	return time.Since(began), err
}

// expectCheckout fails unless a folder has a file for each record, and the last one is whole.
func (s shape) expectCheckout(dir string) error {
	found := 0
	err := filepath.WalkDir(filepath.Join(dir, "news"), func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			found++
		}
		return err
	})
	last, readErr := os.ReadFile(filepath.Join(dir, s.path(s.records-1)))
	if found != s.records || len(last) < leastRecordSize {
		return errors.Join(fmt.Errorf("%s has %d records, and should have %d whole ones", dir, found, s.records), err, readErr)
	}
	return err
}

func measureInit(r *run) error {
	for _, size := range []shape{medium, large, huge} {
		if !slices.Contains(r.sizes, size) {
			continue
		}
		if err := r.compareWithClone(size); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) compareWithClone(size shape) error {
	s, err := r.site(size)
	if err != nil {
		return err
	}
	fresh := filepath.Join(s.home, "fresh")
	if err := os.RemoveAll(fresh); err != nil {
		return err
	}
	fill := func(cmd *exec.Cmd, checkout string) (time.Duration, error) {
		flushDisk()
		took, _, err := timed(cmd)
		return took, errors.Join(err, s.expectCheckout(checkout), os.RemoveAll(fresh))
	}
	var peak int64
	initSite := func() (time.Duration, error) {
		cmd := exec.CommandContext(r.ctx, r.stet, "init", fresh, "--from", string(s.twin))
		took, err := fill(cmd, filepath.Join(fresh, "live"))
		if err == nil {
			peak = max(peak, peakMemory(cmd.ProcessState))
		}
		return took, err
	}
	clone := func() (time.Duration, error) {
		return fill(s.twin.command(r.ctx, "clone", "--quiet", ".", fresh), fresh)
	}
	rounds := min(r.slowRounds(), 3)
	if size == huge {
		rounds = 1 // each takes minutes
	}
	stet, git, err := medians(rounds, initSite, clone)
	if err != nil {
		return err
	}
	r.table.costs("`stet init --from` against `git clone`, "+size.title, stet, git, 1.5)
	if peak > 0 {
		r.table.memory("Peak memory of that `init`", float64(peak), 600)
	}
	return nil
}

func measureCreate(r *run) error {
	s, err := r.unserved(r.largestUpTo(large))
	if err != nil {
		return err
	}
	create := func() (time.Duration, error) { return createRound(s) }
	stet, git, err := medians(min(r.slowRounds(), 3), create, workTreeOf(s).addRound)
	if err == nil {
		r.table.costs("`stet workspace create` against `git worktree add`, both synced, "+s.title, stet, git, 1.1)
	}
	return err
}

func createRound(s *site) (time.Duration, error) {
	const name = "created"
	took, err := timedWithSync(s.command("workspace", "create", name))
	if err != nil {
		return 0, err
	}
	wrong := s.expectCheckout(s.folder(name))
	_, err = output(s.command("workspace", "delete", name))
	return took, errors.Join(wrong, err)
}

// A workTree is git's counterpart of a workspace's folder, in the twin of a site.
type workTree struct {
	site *site
	dir  string
}

func workTreeOf(s *site) workTree { return workTree{s, filepath.Join(s.home, "worktree")} }

func (w workTree) addRound() (time.Duration, error) {
	if err := w.remove(); err != nil {
		return 0, err
	}
	took, err := timedWithSync(w.add())
	return took, errors.Join(err, w.site.expectCheckout(w.dir), w.remove())
}

func (w workTree) add() *exec.Cmd {
	return w.site.twin.command(w.site.ctx, "worktree", "add", "--quiet", "--detach", w.dir, "live")
}

func (w workTree) remove() error {
	if err := os.RemoveAll(w.dir); err != nil {
		return err
	}
	_, err := w.site.twin.run(w.site.ctx, "worktree", "prune")
	return err
}

// measureStatus times the listing of a few edited files in a whole folder.
func measureStatus(r *run) (err error) {
	s, err := r.unserved(r.largestUpTo(large))
	if err != nil {
		return err
	}
	tree := workTreeOf(s)
	if err := errors.Join(s.openFolder(), s.reset(opened), s.disconnect(), tree.remove()); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, tree.remove()) }()
	if _, err := output(tree.add()); err != nil {
		return err
	}
	files := s.revise(changesPerSide)
	if err := errors.Join(writeFiles(s.folder(opened), files), writeFiles(tree.dir, files)); err != nil {
		return err
	}
	flushDisk()
	// Git reads a file again for as long as it is no older than the index, to the second.
	time.Sleep(time.Second)
	stet, git, err := medians(r.rounds,
		func() (time.Duration, error) { return listing(s.command("status", "-w", string(opened)), files) },
		func() (time.Duration, error) { return listing(gitDir(tree.dir).command(r.ctx, "status"), files) },
	)
	if err != nil {
		return err
	}
	r.table.costs("`stet status` with no daemon against `git status`, "+s.title, stet, git, 1.3)
	// Without its folder, the workspace adds nothing to the measures that follow.
	if err := s.reset(opened); err != nil {
		return err
	}
	_, err = ask(s, workspace.DeleteWorkspace{Name: opened})
	return errors.Join(err, s.disconnect())
}

// listing times a command that must name each of the files.
func listing(cmd *exec.Cmd, files []file) (time.Duration, error) {
	took, out, err := timed(cmd)
	for _, f := range files {
		if err == nil && !strings.Contains(out, f.path) {
			err = fmt.Errorf("%s does not list %s", cmd, f.path)
		}
	}
	return took, err
}

func writeFiles(dir string, files []file) error {
	for _, f := range files {
		if err := os.WriteFile(filepath.Join(dir, f.path), []byte(f.text), 0o666); err != nil {
			return err
		}
	}
	return nil
}
